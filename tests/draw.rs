//! Pictures, read back from their DOT and their SVG.

use ceteris::draw::{DrawOptions, Picture};
use ceteris::{Answer, KnowledgeBase, Reasoner, Semantics};
use quick_xml::events::Event;

const NIXON: &str = include_str!("../examples/nixon.kb");

fn picture(kb: &str, options: &DrawOptions) -> Picture {
    Picture::new(&mut Reasoner::new(KnowledgeBase::parse(kb).unwrap()), options).unwrap()
}

fn label(line: &str) -> Option<String> {
    Some(line.split_once("label=\"")?.1.split('"').next()?.replace("\\n", " "))
}

fn nodes(picture: &Picture) -> Vec<String> {
    picture.to_dot().lines().filter(|line| line.contains("fillcolor")).filter_map(label).collect()
}

/// Sorted, as `A -> B`, with `~` for defeasible, `.` for conjunct, `|` for negative, `<` for mutual, then mark and label.
fn edges(picture: &Picture) -> Vec<String> {
    let nodes = nodes(picture);
    let edge = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [from, to] = [0, 2].map(|at| &nodes[words[at][1..].parse::<usize>().unwrap()]);
        let signs = [("both", "<"), ("solid", "-"), ("dashed", "~"), ("dotted", "."), ("nonetee", "|"), ("", ">")];
        let marks = [("penwidth=3", " wins"), ("penwidth=2", " loses")];
        let shown = |table: &[(&str, &str)]| {
            String::from_iter(table.iter().filter(|key| line.contains(key.0)).map(|key| key.1))
        };
        format!(
            "{from} {} {to}{}{}",
            shown(&signs),
            shown(&marks),
            label(line).map_or(String::new(), |text| format!(" [{text}]"))
        )
    };
    let mut edges: Vec<String> = picture.to_dot().lines().filter(|line| line.contains(" -> ")).map(edge).collect();
    edges.sort();
    edges
}

fn marked(picture: &Picture) -> Vec<String> {
    edges(picture).into_iter().filter(|edge| edge.contains(" wins") || edge.contains(" loses")).collect()
}

/// The content of each `text` element. It fails unless the image is well formed, and has only harmless elements.
fn texts(picture: &Picture) -> Vec<String> {
    let svg = picture.to_svg().unwrap();
    assert!(!svg.contains("NaN") && !svg.contains(|c: char| c.is_control() && c != '\n'));
    let (mut reader, mut texts) = (quick_xml::Reader::from_str(&svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Eof => return texts,
            Event::Start(tag) if tag.starts_with("text ") => {
                texts.push(quick_xml::escape::unescape(&reader.read_text(tag.name()).unwrap()).unwrap().into_owned());
            }
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(["svg", "g", "title", "rect", "path"].contains(&tag.split(' ').next().unwrap()));
            }
            _ => {}
        }
    }
}

#[test]
fn every_kind_of_class_statement_and_assertion_is_drawn() {
    let kb = "A isa B and r some C and not D\nA isa B\nE equals A and s only C\nC disjoint D\nA isa r some A\n\
              a inst-of A\nr(a, b)\ndefault B : C, not E / C\ntransitive r";
    let picture = picture(kb, &DrawOptions::new());
    let expected = [
        "A -> A [r some]",
        "A -> B",
        "A -> C [r some]",
        "A -|> D",
        "A and s only C .> A",
        "A and s only C .> s only C",
        "B ~> C [unless E]",
        "C <-|> D",
        "E <-> A and s only C",
        "a -> A",
        "a -> b [r]",
    ];
    assert_eq!(edges(&picture), expected);
    assert!(texts(&picture).last().unwrap().starts_with("One statement is not drawn"));
}

#[test]
fn a_restriction_that_is_denied_is_one_node() {
    let picture =
        picture("Bird isa has some Wing\nMoa isa not has some Wing and not has some Fin", &DrawOptions::new());
    assert_eq!(edges(&picture), ["Bird -> has some Wing", "Moa -|> has some Fin", "Moa -|> has some Wing"]);
}

#[test]
fn inheritance_marks_the_paths_of_its_explanation() {
    let picture =
        picture(NIXON, &DrawOptions::new().query("betsy presumably Pacifist").semantics(Semantics::Inheritance));
    let expected = [
        "FreeQuaker ~> Quaker loses",
        "FreeQuaker ~|> Pacifist wins",
        "Quaker ~> Pacifist loses [pre-empted]",
        "betsy -> FreeQuaker wins",
    ];
    assert_eq!(marked(&picture), expected);
    assert!(texts(&picture)[0].starts_with("betsy presumably Pacifist: no"));
}

#[test]
fn a_conflict_is_settled_as_the_semantics_says() {
    let at_the_top = |semantics, credulous| {
        let options = DrawOptions::new().query("nixon presumably Pacifist").semantics(semantics).credulous(credulous);
        Vec::from_iter(marked(&picture(NIXON, &options)).into_iter().filter(|edge| edge.contains("> Pacifist")))
    };
    let [dove, hawk] = ["Quaker ~> Pacifist loses [conflicted]", "Republican ~|> Pacifist loses [conflicted]"];
    assert_eq!(at_the_top(Semantics::Inheritance, false), [dove, "Republican ~|> Pacifist wins"]);
    assert_eq!(at_the_top(Semantics::Inheritance, true), ["Quaker ~> Pacifist wins", hawk]);
    assert_eq!(at_the_top(Semantics::InheritanceBlocking, false), [dove, hawk]);
}

const BIRDS: &str = "Penguin isa Bird\nBird usually Flies\nBird usually has some Wing\nPenguin usually not Flies";

#[test]
fn closures_mark_paths_by_what_they_conclude() {
    let marks = |query: &str, semantics| marked(&picture(BIRDS, &DrawOptions::new().query(query).semantics(semantics)));
    assert_eq!(
        marks("Penguin usually Flies", Semantics::Rational),
        ["Bird ~> Flies loses [rank 0, overridden]", "Penguin -> Bird loses", "Penguin ~|> Flies wins [rank 1]"]
    );
    let wings = "Penguin and Red usually has some Wing";
    assert_eq!(marks(wings, Semantics::Rational)[0], "Bird ~> has some Wing loses [rank 0, not concluded]");
    assert_eq!(
        marks(wings, Semantics::Lexicographic),
        ["Bird ~> has some Wing wins [rank 0]", "Penguin -> Bird wins", "Penguin and Red .> Penguin wins"]
    );
}

#[test]
fn an_answer_that_no_path_shows_is_still_right() {
    let picture = picture("A isa B or C\nB isa D\nC isa D", &DrawOptions::new().query("A isa D"));
    assert_eq!((picture.answer(), marked(&picture)), (Some(Answer::Yes), vec![]));
    assert!(texts(&picture).last().unwrap().starts_with("No path that is drawn"));
}

#[test]
fn ranks_are_shown_where_they_exist() {
    let shown = |kb: &str, options: DrawOptions| edges(&picture(kb, &options));
    let contrary = "A usually B\nA usually not B";
    assert_eq!(shown(contrary, DrawOptions::new()), ["A ~> B [rank ∞]", "A ~|> B [rank ∞]"]);
    assert_eq!(shown(contrary, DrawOptions::new().ranks(false)), ["A ~> B", "A ~|> B"]);
    let inconsistent = picture("A usually B\na inst-of C\nC isa Nothing", &DrawOptions::new());
    assert_eq!(texts(&inconsistent).last().unwrap(), "Ranks are not shown: the knowledge base is inconsistent.");
}

#[test]
fn a_large_hierarchy_is_drawn_in_part() {
    let tree: String = (2..512).map(|node| format!("C{node} isa C{}\n", node / 2)).collect();
    let around = picture(&tree, &DrawOptions::new().around("C8").depth(1));
    assert_eq!(nodes(&around), ["C8", "C4 2 more linked", "C16 2 more linked", "C17 2 more linked"]);
    assert_eq!(texts(&around).last().unwrap(), "4 of 511 nodes are drawn.");
    assert_eq!(nodes(&picture(&tree, &DrawOptions::new().query("C8").depth(1))), nodes(&around));
    assert_eq!(nodes(&picture(&tree, &DrawOptions::new().limit(3))), ["C1", "C2 2 more linked", "C3 2 more linked"]);
    assert_eq!(marked(&picture(&tree, &DrawOptions::new().limit(9).query("C300 usually C1"))).len(), 8);
}

#[test]
fn names_stay_text() {
    let picture = picture(r#"'</text><script>' isa '"]; x -> y \\ &amp;' and '鳥 ]]>'"#, &DrawOptions::new());
    assert_eq!(texts(&picture)[..3], ["</text><script>", r#""]; x -> y \ &amp;"#, "鳥 ]]>"]);
    assert!(picture.to_dot().contains(r#"[label="\"]; x -> y \\ &amp;amp;", "#));
}

#[test]
fn nothing_to_draw_gives_an_empty_image() {
    assert!(texts(&picture("", &DrawOptions::new())).is_empty());
}

#[cfg(feature = "cli")]
#[test]
fn the_name_of_the_output_decides_its_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("a.svg", Some("<svg ")), ("a.DOT", Some("digraph")), ("a.png", None)] {
        let (path, mut ceteris) = (folder.path().join(name), std::process::Command::new(env!("CARGO_BIN_EXE_ceteris")));
        let done = ceteris.args(["draw", "examples/nixon.kb", "-o"]).arg(&path).output().unwrap();
        assert_eq!(done.status.code(), Some(if start.is_some() { 0 } else { 2 }));
        assert_eq!(
            std::fs::read_to_string(path).ok().map(|text| text.starts_with(start.unwrap())),
            start.map(|_| true)
        );
    }
}
