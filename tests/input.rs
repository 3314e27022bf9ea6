//! Files as people save them, and input beyond the limits, through the command line.

#![cfg(feature = "cli")]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use ceteris::KnowledgeBase;
use ceteris::formats::Format;
use flate2::{Compression, write::GzEncoder};
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_ceteris");
const WRITTEN: [&str; 7] = ["kb", "cl", "ofn", "owx", "omn", "ttl", "owl"];

/// Runs in `folder`, and on Linux with no more than 1 GB of address space and 30 s of processor time.
fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { BINARY });
    if cfg!(target_os = "linux") {
        command.args(["-c", "ulimit -v 1000000; ulimit -t 30; exec \"$0\" \"$@\"", BINARY]);
    }
    command.args(arguments).current_dir(folder).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn run(folder: &TempDir, arguments: &[&str]) -> Output {
    command(folder.path(), arguments).output().unwrap()
}

/// Converts the first file to `.kb`.
fn convert(files: &[(&str, &[u8])]) -> Output {
    run(&folder(files), &["convert", files[0].0, "-"])
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}: {:.500}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_refused(output: Output, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(cause), "{}: {message:.500}", output.status);
    assert!(output.stdout.is_empty());
}

fn written(kb: &str, extension: &str) -> String {
    KnowledgeBase::parse(kb).unwrap().write(Format::of_extension(extension).unwrap()).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A small file in each format that is read.
fn samples() -> Vec<(&'static str, String)> {
    let kb = "Café usually Open and not Quiet\nBar isa Café\nBar label \"wine bar\"";
    let obo = "format-version: 1.4\n\n[Term]\nid: X:1\nname: café\nis_a: X:2 {defeasible=\"true\"}\n";
    let krss = "(define-concept Bar (and Café (some serves Wine)))\n(implies Café Open)\n";
    WRITTEN
        .map(|format| (format, written(kb, format)))
        .into_iter()
        .chain([("obo", obo.into()), ("krss", krss.into())])
        .collect()
}

#[test]
fn every_format_reads_the_same_however_it_was_saved() {
    for (format, text) in samples() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        let curly = text.split('"').zip(["“", "”"].iter().cycle()).flat_map(|(text, quote)| [text, quote]);
        let (marked, curly) = (format!("\u{feff}{text}"), String::from_iter(curly));
        let keywords = ["usually", "isa", "SubClassOf", "signature", "implies", "is_a", "@prefix"];
        let shouted = keywords.iter().fold(text.clone(), |text, word| text.replace(word, &word.to_uppercase()));
        let spaces = text.replace(' ', "\u{a0}").replace("wine\u{a0}bar", "wine bar");
        let variants = [
            ("a byte-order mark", marked.clone().into()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 without a mark", utf16(&text, u16::to_le_bytes)),
            ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&text).0.into()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("non-breaking spaces", spaces.into()),
            ("curly quotes", curly.strip_suffix('“').unwrap().into()),
            ("decomposed accents", text.replace('é', "e\u{301}").into()),
            ("upper-case keywords", shouted.into()),
            ("no last line end", text.trim_end().into()),
            ("gzip", gzip(text.as_bytes())),
        ];
        let clean = printed(convert(&[(&format!("clean.{format}"), text.as_bytes())]));
        assert!(clean.contains("afé"), "{clean}");
        for (change, bytes) in variants {
            let output = convert(&[("misnamed.owl", &bytes)]);
            let complaint = String::from_utf8_lossy(&output.stderr);
            assert_eq!(String::from_utf8_lossy(&output.stdout), clean, "{format} with {change}: {complaint}");
        }
    }
}

#[test]
fn what_is_no_knowledge_base_gets_its_cause() {
    assert_refused(convert(&[("empty.owl", b"")]), "empty");
    assert_eq!(printed(convert(&[("empty.kb", b"# nothing yet\n")])), "");
    assert_refused(run(&folder(&[]), &["convert", ".", "-"]), "directory");
    assert_refused(run(&folder(&[]), &["convert", "absent.kb", "-"]), "no such file");
    assert_refused(convert(&[("a.owl", b"PK\x03\x04\0\0")]), "zip");
    assert_refused(convert(&[("a.kb", b"Caf\xc3\xa9 isa Th\xc3\xa9 or Caf\xe9 or A\n")]), "mixes UTF-8");
    for (format, text) in samples() {
        let packed = gzip(text.as_bytes());
        assert_refused(convert(&[("a.gz", &packed[..packed.len() - 12])]), "cut off");
        if !["kb", "omn", "obo"].contains(&format) {
            assert_refused(convert(&[("a.owl", &text.as_bytes()[..text.trim_end().len() - 1])]), "cut off");
        }
    }
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_ends_quietly() {
    let folder = folder(&[]);
    let start = |input: &[u8], close_output: bool| {
        let mut child = command(folder.path(), &["convert", "-", "-"]).stdin(Stdio::piped()).spawn().unwrap();
        child.stdout.take_if(|_| close_output);
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    };
    assert_eq!(printed(start(&gzip(b"(f|b)"), false)), "b usually f\n");
    let closed = start("A isa B\n".repeat(50_000).as_bytes(), true);
    assert!(closed.status.success() && closed.stderr.is_empty());
}

#[test]
fn imports_are_found_locally_and_read_once() {
    let main = b"Ontology(<urn:main> Import(<http://example.org/listed>) Import(<http://example.org/x/near.owl>)
        Import(<http://example.org/renamed>))";
    let catalog = br#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group>
        <uri name="http://example.org/listed" uri="sub%20folder/a.omn"/></group></catalog>"#;
    let near = gzip(b"<urn:Near> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Top> .");
    let output = convert(&[
        ("own.kb", b"Listed usually Renamed\nimport \"main.ofn\"\nimport \"own.kb\""),
        ("main.ofn", main),
        ("catalog-v001.xml", catalog),
        ("sub folder/a.omn", b"Ontology: Import: <file:../main.ofn> Class: <urn:Listed> SubClassOf: <urn:Top>"),
        ("near.owl.gz", &near),
        ("other.ofn", b"Ontology(<http://example.org/renamed> SubClassOf(<urn:Renamed> <urn:Top>))"),
    ]);
    let strict = ["Listed", "Near", "Renamed"].map(|name| format!("<urn:{name}> isa <urn:Top>\n")).concat();
    assert_eq!(printed(output), strict + "<urn:Listed> usually <urn:Renamed>\n");

    let lacking = folder(&[("a.kb", b"A isa B\nimport <urn:absent>")]);
    assert_refused(run(&lacking, &["convert", "a.kb", "-"]), "a.kb:2: cannot find the import <urn:absent>");
    assert_eq!(printed(run(&lacking, &["convert", "a.kb", "-", "--allow-approximate"])), "A isa B\n");
}

#[test]
fn a_refused_conversion_leaves_the_old_file() {
    let folder = folder(&[("a.kb", b"A isa B\ndefault A : C / C"), ("b.ofn", b"old")]);
    assert_refused(run(&folder, &["convert", "a.kb", "b.ofn"]), "a.kb:2: OWL functional syntax has no Reiter defaults");
    assert_refused(run(&folder, &["convert", "a.kb", "b.txt"]), "--format");
    assert_eq!(fs::read(folder.path().join("b.ofn")).unwrap(), b"old");
    printed(run(&folder, &["convert", "a.kb", "b.kb.gz"]));
    assert_eq!(printed(run(&folder, &["convert", "b.kb.gz", "-"])), "A isa B\ndefault A : C / C\n");
}

/// A file in each recursive syntax that nests to this depth.
fn nested(depth: usize) -> [String; 6] {
    let wrap = |start: &str, open: &str, middle: &str, close: &str, end: &str| {
        [start, &open.repeat(depth), middle, &close.repeat(depth), end].concat()
    };
    let (some, class) = ("<ObjectSomeValuesFrom><ObjectProperty IRI='r'/>", "<Class IRI='A'/>");
    [
        wrap("A isa ", "r some (B or ", "A", ")", ""),
        wrap("Class: A SubClassOf: ", "r only ", "A", "", ""),
        wrap("(a|", "(b;c,", "a", ")", ")"),
        wrap("(implies A ", "(some r ", "A", ")", ")"),
        wrap("Ontology(SubClassOf(<urn:A> ", "ObjectSomeValuesFrom(<urn:r> ", "<urn:A>", ")", "))"),
        wrap(
            &format!("<Ontology x=''><SubClassOf>{class}"),
            some,
            class,
            "</ObjectSomeValuesFrom>",
            "</SubClassOf></Ontology>",
        ),
    ]
}

#[test]
fn nesting_is_safe_below_the_limit_and_refused_above() {
    for text in nested(9_990) {
        assert!(printed(convert(&[("deep", text.as_bytes())])).len() > 50_000);
    }
    let folder = folder(&[("deep.kb", nested(4_990)[0].as_bytes()), ("deep.cl", nested(4_990)[2].as_bytes())]);
    for format in WRITTEN {
        printed(run(
            &folder,
            &["convert", if format == "cl" { "deep.cl" } else { "deep.kb" }, "out", "--format", format],
        ));
        printed(run(&folder, &["convert", "out", "-"]));
    }
    for text in nested(100_000) {
        assert_refused(convert(&[("deep", text.as_bytes())]), "nests more than 10000 deep");
    }
    let annotations = format!("Class: A {}", "Annotations: ".repeat(100_000));
    assert_refused(convert(&[("deep", annotations.as_bytes())]), "nests more than");
}

#[test]
fn reasoning_is_safe_on_deep_expressions_and_deep_hierarchies() {
    let chain = String::from_iter((0..30_000).map(|n| format!("C{} isa C{n}\n", n + 1))) + "C0 usually A";
    let folder = folder(&[("nested.kb", nested(9_990)[0].as_bytes()), ("chain.kb", chain.as_bytes())]);
    assert!(printed(run(&folder, &["check", "nested.kb", "A isa r some Thing"])).starts_with("yes"));
    assert!(printed(run(&folder, &["check", "chain.kb", "C30000 usually A"])).starts_with("yes"));
}

#[test]
fn oversized_input_is_refused_quickly_and_in_little_memory() {
    let start = Instant::now();
    assert_refused(convert(&[("bomb.gz", &gzip(&[b' '; 1 << 20]).repeat(4096))]), "expands past the limit");

    let sparse = folder(&[]);
    fs::File::create(sparse.path().join("huge.kb")).unwrap().set_len((2 << 30) + 1).unwrap();
    assert_refused(run(&sparse, &["convert", "huge.kb", "-"]), "larger than the limit of 2 GiB");

    let names = String::from_iter((0..20_000).map(|n| format!("p:a{n} isa A\n")));
    let prefixed = format!("prefix p: <urn:{}>\n{names}", "x".repeat(100_000));
    assert_refused(convert(&[("long.kb", prefixed.as_bytes())]), "abbreviations expand");
    assert_refused(convert(&[("big.kb", b"A isa r min 4294967295 B")]), "cardinality");

    let chain = Vec::from_iter((0..300).map(|n| (format!("{n}.kb"), format!("import \"{}.kb\"", n + 1))));
    let files = Vec::from_iter(chain.iter().map(|(name, text)| (name.as_str(), text.as_bytes())));
    assert_refused(convert(&files), "imports nest more than 200 deep");
    assert!(start.elapsed() < Duration::from_secs(30));
}

#[test]
#[cfg(target_os = "linux")]
fn endless_input_is_refused_when_memory_runs_out() {
    let folder = folder(&[]);
    let mut child = command(folder.path(), &["convert", "-", "-"]).stdin(Stdio::piped()).spawn().unwrap();
    let (mut input, lines) = (child.stdin.take().unwrap(), "A isa B\n".repeat(1 << 17));
    while input.write_all(lines.as_bytes()).is_ok() {}
    assert_refused(child.wait_with_output().unwrap(), "does not fit in memory");
}

#[test]
fn xml_entities_neither_explode_nor_reach_outside() {
    let levels =
        String::from_iter((0..12).map(|n| format!("<!ENTITY e{} \"{}\">", n + 1, format!("&e{n};").repeat(10))));
    let laughs = format!("<!ENTITY e0 \"ha\">{levels}<!ENTITY x \"&e12;\">");
    for format in ["owx", "owl"] {
        let document = written("A label \"HERE\"\nA isa B", format).replace("HERE", "&x;");
        let with = |entities: &str| {
            let text = document.replacen("?>", &format!("?><!DOCTYPE d [{entities}]>"), 1);
            convert(&[("a.owl", text.as_bytes()), ("private.txt", b"private")])
        };
        assert!(printed(with("<!ENTITY x \"inside\">")).contains("A label \"inside\""));
        assert_refused(with(&laughs), "entities expand beyond the limit");
        assert_refused(with("<!ENTITY x \"&x;\">"), "refer to themselves");
        assert_refused(with("<!ENTITY x SYSTEM \"private.txt\">"), "never resolved");
    }
}

#[test]
fn a_name_cannot_drive_the_terminal() {
    for text in ["'\x1b[2J' isa B", "'\x1b[2J' isa", "import \"\x1b[2J\""] {
        let output = convert(&[("a.kb", text.as_bytes())]);
        let shown = [output.stdout, output.stderr].concat();
        assert!(!shown.contains(&0x1b) && String::from_utf8(shown).unwrap().contains("[2J"));
    }
}
