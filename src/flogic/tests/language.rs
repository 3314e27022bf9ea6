//! The syntax, and what bad input gets.

use super::{answers, evaluated};
use crate::flogic::{Mode, Program, Settings};
use crate::{Budget, ErrorKind};

const SAMPLE: &str = r#"% A comment, with "quotes".
rex : dog[name -> "Réx"; owner -> ann : person[age -> 41]].
dog :: animal.  animal[speed@(land, flat) *-> 12.50; 'kept as' *-> pet].  /* and
another */ X isa senior, X[discount -> -0.5] :- X[age -> A], A >= 40.
?- rex[M -> V].  ?- rex[speed@(P, _) -> S], S != 3.  ?- Who isa senior.
"#;

#[test]
fn molecules_parameters_and_variables_in_any_position() {
    let methods = r#"M=name V="Réx", M=owner V=ann, M='kept as' V=pet"#;
    assert_eq!(answers(SAMPLE), [methods, "P=land S=12.5", "Who=ann"]);
    assert_eq!(answers("a : b. b :: c. c :: d. ?- a : C. ?- S :: d. ?- c :: c."), ["C=b, C=c, C=d", "S=b, S=c", "no"]);
}

#[test]
fn other_spellings_mean_the_same() {
    let program = "x ISA c, c[m •-> 1, n•→2]. X[p→V] <- X[m@() -> V]. X[q -> V] ← 'x'[n -> V], X = x. ?- x[M -> V].";
    assert_eq!(answers(program), ["M=m V=1, M=n V=2, M=p V=1, M=q V=2"]);
}

#[test]
fn comparisons_go_by_value_within_a_sort() {
    let facts = r#"a[v -> -10]. b[v -> -2.5]. c[v -> 9]. d[v -> 010.0]. e[v -> "9"]. f[v -> "9 a"]. g[v -> nine]."#;
    let cases =
        [("V<-3", "X=a"), ("V > 9", "X=d"), ("V = 10", "X=d"), ("V =< -2.50", "X=a, X=b"), ("V > \"9\"", "X=f")];
    for (test, wanted) in cases {
        assert_eq!(answers(&format!("{facts} ?- X[v -> _V], _{test}.")), [wanted], "{test}");
    }
    assert_eq!(answers("a isa b :- 1 < 2. ?- a isa b. ?- X = 3, X > 2. ?- a = b."), ["yes", "X=3", "no"]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases = [
        ("a isa b\nc isa d.", "1:8: expected `.`, `,` or `:-`, found `c`"),
        ("a[m -> 1", "1:9: expected `;` or `]`, found the end of the input"),
        ("a[m -> \"one].", "1:8: this quotation is not closed"),
        ("a isa b. /* c", "1:10: this comment is never closed"),
        ("a[m ->> b].", "1:5: set-valued methods are not supported"),
        ("a isa b :- not a isa c.", "1:12: negation is not supported"),
        ("likes(a, b).", "1:6: predicates are not supported"),
        ("X < 3 :- X isa c.", "1:3: a comparison belongs in the body"),
        ("Tweety isa bird.", "1:1: unsafe fact: `Tweety` is a variable"),
        ("a isa b.\nX[m -> Y] :-\n X isa b.", "2:8: unsafe rule: no atom of the body gives `Y` a value"),
        ("a isa b :- a isa C, D != C.", "1:21: unsafe rule: no atom of the body gives `D` a value"),
        ("?- X = Y.", "unsafe query"),
        ("<!DOCTYPE html><html>", "1:1: this is HTML or XML"),
        (&"a[m -> ".repeat(100_000), "molecules may nest 100 deep"),
        (&format!("a[m@({}1) -> 1].", "1,".repeat(32)), "a method may have 32 parameters"),
        (&format!("?- {}a:b.", "a:b,".repeat(500)), "a body may have 500 atoms"),
    ];
    for (text, wanted) in cases {
        let message = Program::parse(text).unwrap_err().to_string();
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn two_strict_values_are_an_error_with_both_lines() {
    let program = Program::parse("a[m -> 1].\na isa c.\nX[m -> 2] :- X isa c.").unwrap();
    let error = program.evaluate(&Settings::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Inconsistent);
    let wanted = "<program>:3: a method has two values: a[m -> 1] by line 1, and a[m -> 2] by line 3
  1. a[m -> 1]  (fact on line 1)
  2. a isa c  (fact on line 2)
  3. a[m -> 2]  (rule on line 3, from 2)";
    assert_eq!(error.to_string(), wanted);
}

#[test]
fn unknown_names_and_cycles_get_warnings() {
    let program = Program::parse("a :: b.\nb :: a.\n?- c :: b.").unwrap();
    assert_eq!(program.warnings()[0].to_string(), "<program>:3: no fact or rule mentions `c`");
    let evaluation = program.evaluate(&Settings::new()).unwrap();
    assert!(evaluation.warnings()[0].to_string().starts_with("<program>:1: `a :: b` is part of a cycle"));
}

#[test]
fn text_as_people_save_it_gives_the_same_answers() {
    let utf16 = format!("\u{feff}{SAMPLE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = encoding_rs::WINDOWS_1252.encode(SAMPLE).0.into_owned();
    let typeset = SAMPLE.replace("\"Réx\"", "“Re\u{301}x”").replace("'kept as'", "‘kept as’").replace(" -", "\u{a0}–");
    let texts = [format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n")), SAMPLE.replace('\n', "\r"), typeset];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, windows]) {
        let program = Program::from_reader("sample", &bytes[..], &Budget::unlimited()).unwrap();
        assert_eq!(evaluated(&program, &Settings::new(), Mode::Skeptical), answers(SAMPLE));
    }
}

#[test]
fn printed_values_read_back_the_same() {
    for value in [r#""a\tb\u{1b}[0m \"“c”\" \\""#, r"'It\'s'", "'12'", "'Upper'", "''", "鳥", "-0.25", "a-b"] {
        assert_eq!(answers(&format!("a[m -> {value}]. ?- a[m -> V].")), [format!("V={value}")]);
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn mutated_programs_get_answers_or_a_located_error(seed: u64) {
        let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), SAMPLE.as_bytes().to_vec());
        let pieces: Vec<_> = "[ ] ( ) , ; @ . : :: :- <- ?- *-> -> = < X _ \" ' “ ’ \\ – − • % /* 0 -1. é \n".split(' ').collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=bytes.len());
            let piece = match random.u8(..8) {
                0 => vec![random.u8(..)],
                1 | 2 => bytes[random.usize(..=at)..at].to_vec(),
                3 => Vec::new(),
                _ => pieces[random.usize(..pieces.len())].into(),
            };
            bytes.splice(at..bytes.len().min(at + random.usize(..4)), piece);
        }
        let outcome = Program::from_reader("mutant", &bytes[..], &Budget::unlimited()).and_then(|program| {
            let mut evaluation = program.evaluate(&Settings::new())?;
            (0..program.queries().len()).try_for_each(|query| evaluation.explain(query, Mode::Skeptical).map(drop))
        });
        assert!(outcome.err().is_none_or(|error| error.location().is_some() && !error.to_string().is_empty()));
    }
}
