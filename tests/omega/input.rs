//! Input as people save it, faulty input, and limits.

use std::time::Duration;

use ceteris::omega::{Session, is_unfinished};
use ceteris::{Budget, ErrorKind};

use crate::{cases, programs, replies};

const CLEAN: &str = "(a Café) is (a Place [kind \"coffee house\"])\nmy-own is\n  (a Café)\n\
    (my-own is (a Place)) -> (my-own is (a Spot))\n(which? (a Spot) and (a Place (with kind \"coffee house\")))\n";

#[test]
fn messy_files_read_as_the_clean_one() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace("\"coffee house\"", "“coffee house”"),
        CLEAN.replacen('é', "e\u{301}", 1),
        CLEAN.replacen('-', "‑", 1).replace("->", "–>"),
        CLEAN.replace(" is", " IS").replace("(a ", "(A ").replace("which", "Which").replace("with", "WITH"),
    ];
    let encoded = [utf16(&format!("\u{feff}{CLEAN}")), CLEAN.chars().map(|c| c as u8).collect()];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let mut session = Session::new();
        session.read("messy", &bytes[..]).unwrap();
        assert_eq!(replies(&mut session, ""), ["my-own"], "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn faults_are_named_with_their_place() {
    for (text, place, cause) in [
        ("a is b\nc is (a D\ne is f", "2:6", "never closed"),
        ("a is (a C [p b))", "1:15", "expected `]`"),
        ("a is\n(a C)", "1:5", "indent a line"),
        ("a is b\n  c is d", "2:3", "first column"),
        ("(a Cat)", "1:1", "expected a statement"),
        ("Tom iz (a Cat)", "1:5", "expected `is`"),
        ("(a is b) and (c is d)", "1:1", "for statements use `&`"),
        ("a is (a C (wiht p b))", "1:12", "expected `with`"),
        ("(iss? a is b)", "1:2", "expected `is?`"),
        ("~(a usually b)", "1:2", "the whole of"),
        ("(viewpoint v extends u)", "1:22", "no viewpoint `u`"),
        ("(viewpoint v)\n(viewpoint v)", "2:12", "exists already"),
        ("(which? (a C [p =x]))", "1:9", "`=x` is free"),
        ("^(=d is b) is (a Statement (with backward-strategy (goal =d (new-attempt))))", "1:58", "stands both"),
        ("^(a is b) is (a Statement (with backward-strategy (eval a)))", "1:52", "expected `let`"),
        ("<!DOCTYPE html><p>Not found", "1:1", "HTML"),
    ] {
        let error = Session::new().run(text).expect_err(text).to_string();
        assert!(error.starts_with(&format!("<program>:{place}: ")) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_faulty_text_adds_nothing() {
    let mut session = Session::new();
    assert!(session.run("(viewpoint v)\na is (a C)\nb is").is_err());
    assert_eq!(replies(&mut session, "(viewpoint v)\n(is? a is (a C))"), ["no"]);
    assert!(is_unfinished("a is (a C [p") && !is_unfinished("a is (a C) # (") && !is_unfinished("a is b) ("));
}

#[test]
fn nesting_is_limited_and_safe_below_the_limit() {
    for (opening, closing) in [("(a C (with p ", "))"), ("not ", ""), ("↑", ""), ("(", ")")] {
        let nested = |depth: usize| format!("{}b{}", opening.repeat(depth), closing.repeat(depth));
        let error = Session::new().run(&format!("a is {}", nested(100_000))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        let depth = if opening == "↑" { 100 } else { 990 };
        assert_eq!(replies(&mut Session::new(), &format!("(is? {0} is {0})", nested(depth))), ["yes"]);
    }
}

#[test]
fn a_session_goes_on_after_an_interruption() {
    let mut session = Session::new();
    session.read("text", "a is (a C)\n(is? a is (a C))\n(is? a is (a C))".as_bytes()).unwrap();
    session.set_budget(Budget::unlimited().with_timeout(Duration::ZERO));
    assert_eq!(session.next_reply().unwrap().unwrap_err().kind(), ErrorKind::Interrupted);
    session.set_budget(Budget::unlimited());
    assert_eq!(replies(&mut session, ""), ["yes"]);
}

#[test]
fn shown_descriptions_read_back_the_same() {
    for description in [
        "(an Or [\"odd name\" \"is\"] (of p (not (a or b))) (with-every q \"tab\\t\\\"\"))",
        "(any =x such-that ((~(=x is b)) -> ((=x is (a C)) | (b same =x))))",
    ] {
        let mut session = Session::new();
        let shown = replies(&mut session, &format!("(a D) same {description}\n(parents? (a D) and (an E))")).remove(0);
        let other = shown.split(", ").find(|&it| it != "(a D)" && it != "(an E)").expect(&shown);
        assert_eq!(replies(&mut session, &format!("(is? {other} same (a D))")), ["yes"]);
    }
}

#[test]
fn mutated_programs_never_panic() {
    const PIECES: [&str; 20] = [
        "(",
        ")",
        "[",
        "]",
        " is ",
        " not ",
        " =x ",
        "↑",
        "~",
        " -> ",
        " usually ",
        "\n",
        "'",
        "\"",
        " in v",
        " true ",
        " Nothing ",
        "\u{feff}",
        " same ",
        "(any =x such-that ",
    ];
    let mut samples: Vec<String> = programs().into_iter().map(|(_, text)| text).collect();
    samples.push(std::fs::read_to_string(crate::path("examples/strategies.omega")).unwrap());
    for mut chance in cases(600) {
        let sample = &samples[chance.usize(..samples.len())];
        let statements: Vec<&str> = sample.split_inclusive('\n').collect();
        let text = statements[chance.usize(..statements.len())..].iter().take(8).copied().collect::<String>();
        let mut words: Vec<&[u8]> = text.as_bytes().split_inclusive(|byte| b" ()".contains(byte)).collect();
        for _ in 0..chance.usize(1..4) {
            let (at, other) = (chance.usize(..words.len()), chance.usize(..words.len()));
            match chance.u8(..4) {
                0 => words[at] = &words[at][..chance.usize(..=words[at].len())],
                1 => words[at] = words[other],
                _ => words.insert(at, PIECES[chance.usize(..PIECES.len())].as_bytes()),
            }
        }
        let mut session = Session::new();
        session.set_budget(Budget::unlimited().with_timeout(Duration::from_millis(200)));
        session.set_explain(chance.u8(..8) == 0);
        match session.read("mutant", &words.concat()[..]) {
            Ok(()) => while session.next_reply().is_some() {},
            Err(error) => assert!(error.location().is_some() || error.kind() == ErrorKind::Interrupted, "{error}"),
        }
    }
}
