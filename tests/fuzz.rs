//! Seeded mutations of the sample files. No reader may panic, and whatever is read and written must read again.
//!
//! `FUZZ_CASES=1000000 FUZZ_SEED=7 cargo test --test fuzz` searches for longer.

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use ceteris::KnowledgeBase;
use ceteris::formats::{Format, LoadOptions, split_queries};
use fastrand::Rng;

const FORMATS: [Format; 7] = {
    use Format::*;
    [Kb, BeliefBase, Functional, OwlXml, Manchester, Turtle, RdfXml]
};

const PIECES: &[&str] = &[
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "<",
    ">",
    "\"",
    "'",
    "\\",
    "|",
    ":",
    ",",
    ";",
    ".",
    "#",
    "&",
    "@",
    "^^",
    "\n",
    " ",
    "é",
    "鳥",
    "“",
    "’",
    "\u{a0}",
    "\u{301}",
    "\u{feff}",
    "∃",
    "⁻",
    "_:",
    "0",
    "4294967296",
    "/*",
    "<!--",
    "&#x",
    "\\u{",
    "%",
    " not ",
    " inverse ",
    "\"\"\"",
    "?",
    "->",
    "=",
    "/",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Every sample file, and each that can be read in every format that can hold it.
fn samples() -> Vec<Vec<u8>> {
    let folders = ["formats", "rdf", "obo"].map(|name| Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name));
    let mut paths = Vec::from_iter(
        folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path()),
    );
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "expected"));
    paths.sort();
    let mut samples = Vec::from_iter(paths.iter().map(|path| fs::read(path).unwrap()));
    for mut kb in paths.iter().filter(|path| path.ends_with("frozen.kb")).flat_map(KnowledgeBase::load) {
        kb.retain_writable(Format::Functional);
        samples.extend(FORMATS.iter().flat_map(|&format| kb.write(format)).map(String::into_bytes));
    }
    samples
}

/// A stretch of bytes: a few of them, a word or a line.
fn stretch(bytes: &[u8], rng: &mut Rng) -> std::ops::Range<usize> {
    let at = rng.usize(..=bytes.len());
    let ends: fn(&u8) -> bool = match rng.u8(..4) {
        0 => return at..bytes.len().min(at + rng.usize(..8)),
        1 => |&byte| byte == b'\n',
        _ => |byte| !byte.is_ascii_alphanumeric() && !b":_-".contains(byte),
    };
    let start = bytes[..at].iter().rposition(ends).map_or(0, |before| before + 1);
    start..bytes[at..].iter().position(ends).map_or(bytes.len(), |length| at + length)
}

fn mutated(samples: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = samples[rng.usize(..samples.len())].clone();
    for _ in 0..rng.usize(1..4) {
        let (target, other) = (stretch(&bytes, rng), &samples[rng.usize(..samples.len())]);
        let (target, replacement) = match rng.u8(..16) {
            0 => (target.start..bytes.len(), Vec::new()),
            1 => (target, vec![rng.u8(..)]),
            2 | 3 => (target, Vec::new()),
            4 | 5 => (target, other[stretch(other, rng)].to_vec()),
            6..10 => (target.start..target.start, PIECES[rng.usize(..PIECES.len())].into()),
            _ => (target, bytes[stretch(&bytes, rng)].to_vec()),
        };
        bytes.splice(target, replacement);
    }
    bytes
}

/// Whether the bytes were a knowledge base.
fn exercise(bytes: &[u8], format: Format) -> bool {
    let _ = split_queries(bytes, "fuzz");
    let options = LoadOptions::new().keep_annotations(true).allow_missing_imports(true);
    let mut kb = match KnowledgeBase::from_bytes("no-folder/fuzz", bytes, &options) {
        Ok(kb) => kb,
        Err(error) => {
            assert!(error.to_string().starts_with("no-folder/fuzz"), "no place in: {error}");
            return false;
        }
    };
    kb.retain_writable(format);
    if let Ok(text) = kb.write(format) {
        let again = KnowledgeBase::parse(&text).unwrap_or_else(|error| panic!("{format} does not read back: {error}"));
        assert!(format != Format::Kb || again.len() == kb.len(), "statements were lost in\n{text}");
    }
    true
}

#[test]
fn mutated_files_are_read_or_refused() {
    let (samples, mut rng) = (samples(), Rng::with_seed(setting("FUZZ_SEED", 1)));
    let (cases, mut read, mut failures) = (setting("FUZZ_CASES", 2000), 0, Vec::new());
    for case in 0..cases {
        let (bytes, format) = (mutated(&samples, &mut rng), FORMATS[rng.usize(..FORMATS.len())]);
        match catch_unwind(|| exercise(&bytes, format)) {
            Ok(was_read) => read += u64::from(was_read),
            Err(_) => {
                failures.push(Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz-{case}")));
                fs::write(&failures[failures.len() - 1], bytes).unwrap();
                assert!(failures.len() < 50, "{failures:?}");
            }
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
    assert!(read > cases / 10, "only {read} mutations were well formed");
}
