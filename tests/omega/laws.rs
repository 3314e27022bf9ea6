//! The axioms of attributions, for random descriptions.

use ceteris::omega::Session;
use fastrand::Rng;

use crate::models::Description;
use crate::{cases, replies};

const LINKS: [&str; 4] = ["with", "with-unique", "with-every", "of"];

/// Asks a law with `D`, `E` and `F` as random descriptions, and `L` and `M` as each of some links.
fn holds(law: &str, links: &[&str]) {
    for mut chance in cases(24) {
        let mut text = law.to_owned();
        for letter in ["L", "M"] {
            text = text.replace(letter, links[chance.usize(..links.len())]);
        }
        let describe = |chance: &mut Rng| Description::random(chance, 2, &[]).to_string();
        for letter in ["D", "E", "F"] {
            text = text.replace(letter, &describe(&mut chance));
        }
        assert_eq!(replies(&mut Session::new(), &format!("(is? {text})")), ["yes"], "{text}");
    }
}

#[test]
fn omission() {
    holds("(a C0 (L p D) (M q E) (L p F)) is (a C0 (L p D) (M q E)) and (a C0 (M q E)) and (a C0)", &LINKS);
}

#[test]
fn merging() {
    holds("(a C0 (L p D)) and (a C0 (M q E)) same (a C0 (L p D) (M q E))", &LINKS[..3]);
}

#[test]
fn tuples_do_not_merge() {
    let law = "(is? (a C (of p =d)) and (a C (of q =e)) is (a C (of p =d) (of q =e)))";
    assert_eq!(replies(&mut Session::new(), law), ["no"]);
}

#[test]
fn fusing() {
    holds("(a C0 (L p D) (with p E)) is (a C0 (with p D and E))", &LINKS[1..3]);
    holds("(a C0 (L p D) (of p E) (of q F)) is (a C0 (of p D and E) (of q F))", &LINKS[1..3]);
}

#[test]
fn strictness() {
    holds("(a C0 (L p D and not D) (M q E)) is Nothing", &LINKS);
}

#[test]
fn monotonicity() {
    holds("D is E -> (a C0 (L p D) (M q F)) is (a C0 (L p E) (M q F))", &LINKS);
}

#[test]
fn distribution_over_or() {
    let law = "(a C0 (L p D or E) (M q F)) same (a C0 (L p D) (M q F)) or (a C0 (L p E) (M q F))";
    holds(law, &["with", "with-unique", "of"]);
}

#[test]
fn with_every_does_not_distribute() {
    let law = "(is? (a C (with-every p =d or =e)) is (a C (with-every p =d)) or (a C (with-every p =e)))";
    assert_eq!(replies(&mut Session::new(), law), ["no"]);
}
