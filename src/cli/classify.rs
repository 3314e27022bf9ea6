//! `ceteris classify`.

use std::io::{self, Write};
use std::path::PathBuf;

use ceteris::{Class, Hierarchy, Node, Placement, Semantics, formats};
use serde_json::{Value, json};

use crate::common::{Failure, Options, Outcome, Status, one_line, semantics, stdout, write_file};
use crate::session::{self, Progress};

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// Below this depth the tree is indented no further, and each line says its depth.
const MAX_INDENT: usize = 60;

/// Compute the hierarchy of the named classes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ceteris classify examples/red-blood-cells.kb
  ceteris classify examples/private-lawyer.kb --semantics lexicographic
  ceteris classify examples/red-blood-cells.kb --place 'Cell and not hasPart some Nucleus'
  ceteris classify examples/red-blood-cells.kb --output inferred.owl")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// Add what each class usually is, under this semantics
    #[arg(long, short, value_name = "S", value_parser = semantics(), conflicts_with = "place")]
    semantics: Option<Semantics>,
    /// Give just the parents, the equivalents and the children of this concept
    #[arg(long, value_name = "CONCEPT")]
    place: Option<String>,
    /// The form of the output [default: by the extension of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A tree
    #[value(aliases = ["tree", "txt"])]
    Text,
    /// Every pair of a class and a superclass
    Tsv,
    /// Each class with its direct parents and its equivalents
    Json,
    /// An ontology in RDF/XML
    Owl,
    /// An ontology in functional syntax
    Ofn,
    /// An ontology in OWL/XML
    Owx,
    /// An ontology in Turtle
    Ttl,
    /// An ontology in Manchester syntax
    Omn,
    /// A knowledge base
    Kb,
}

impl Format {
    fn syntax(self) -> Option<formats::Format> {
        formats::Format::of_extension(clap::ValueEnum::to_possible_value(&self)?.get_name())
    }
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let extension = args.output.as_ref().and_then(|path| path.extension()?.to_str());
    let format = args.format.or_else(|| clap::ValueEnum::from_str(extension?, true).ok()).unwrap_or(Format::Text);
    if args.place.is_some() && format.syntax().is_some() {
        return Err(Failure::Usage("--place takes the formats text, tsv and json".into()));
    }
    if args.output.as_ref().is_some_and(|output| crate::common::is_same_file(output, &args.kb)) {
        return Err(Failure::Usage("the output would overwrite the knowledge base".into()));
    }
    session::run(&args.kb, options, |reasoner| {
        if let Some(concept) = &args.place {
            let placement = reasoner.place(concept)?;
            deliver(args, |out| write_placement(out, &placement, format))?;
            return Ok(Status::of_exactness(placement.is_exact));
        }
        let progress = Progress::new("classifying", options);
        let show = |done, total| progress.show(done, total);
        let hierarchy = match args.semantics {
            Some(semantics) => reasoner.classify_under_with_progress(semantics, &show)?,
            None => reasoner.classify_with_progress(&show)?,
        };
        drop(progress);
        let written = format.syntax().map(|syntax| hierarchy.to_knowledge_base().write_within(syntax, &options.budget));
        let written = written.transpose()?;
        deliver(args, |out| match (written, format) {
            (Some(text), _) => out.write_all(text.as_bytes()),
            (_, Format::Tsv) => write_pairs(out, &hierarchy),
            (_, Format::Json) => write_json(out, &hierarchy),
            _ => write_tree(out, &hierarchy),
        })?;
        Ok(Status::of_exactness(hierarchy.is_exact()))
    })
}

fn deliver(args: &Args, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    if let Some(path) = &args.output {
        let mut content = Vec::new();
        write(&mut content)?;
        return write_file(path, &content);
    }
    let mut out = stdout();
    write(&mut out)?;
    Ok(out.flush()?)
}

fn write_pairs(out: &mut dyn Write, hierarchy: &Hierarchy<'_>) -> io::Result<()> {
    let iris: Vec<Vec<_>> =
        hierarchy.nodes().map(|node| node.classes().map(|class| one_line(class.iri())).collect()).collect();
    let (mut lines, strict) = (Vec::new(), if hierarchy.semantics().is_some() { "\tisa\n" } else { "\n" });
    for node in hierarchy.nodes() {
        let typical = hierarchy.typical_ancestors(node);
        for (position, sub) in iris[node.index()].iter().enumerate() {
            let mut push = |sup: &str, end: &str| {
                [sub, "\t", sup, end].iter().for_each(|field| lines.extend_from_slice(field.as_bytes()));
            };
            let equivalents = iris[node.index()].iter().enumerate().filter(|&(other, _)| other != position);
            for sup in equivalents.map(|(_, iri)| iri).chain(node.ancestors().flat_map(|above| &iris[above.index()])) {
                push(sup, strict);
            }
            typical.iter().flat_map(|above| &iris[above.index()]).for_each(|sup| push(sup, "\tusually\n"));
            out.write_all(&lines)?;
            lines.clear();
        }
    }
    hierarchy.unsatisfiable().try_for_each(|class| write!(out, "{}\t{NOTHING}{strict}", one_line(class.iri())))
}

fn iris<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Value {
    nodes.flat_map(|node| node.classes()).map(|class| class.iri()).collect()
}

fn write_json(out: &mut dyn Write, hierarchy: &Hierarchy<'_>) -> io::Result<()> {
    write!(out, "{{\"classes\": [")?;
    let all = hierarchy.nodes().flat_map(|node| node.classes().map(move |class| (node, class)));
    for (index, (node, class)) in all.enumerate() {
        let equivalents: Value = node.classes().map(|other| other.iri()).filter(|&iri| iri != class.iri()).collect();
        let mut entry = json!({"iri": class.iri(), "name": class.name(), "parents": iris(node.parents()), "equivalents": equivalents});
        if hierarchy.semantics().is_some() {
            entry["typical"] = iris(hierarchy.typical_parents(node).into_iter());
        }
        write!(out, "{}\n  {entry}", if index == 0 { "" } else { "," })?;
    }
    let empty: Value =
        hierarchy.unsatisfiable().map(|class| json!({"iri": class.iri(), "name": class.name()})).collect();
    let semantics = hierarchy.semantics().map(|name| format!(", \"semantics\": \"{name}\"")).unwrap_or_default();
    writeln!(out, "\n], \"unsatisfiable\": {empty}, \"exact\": {}{semantics}}}", hierarchy.is_exact())
}

/// The names of a node, as `A = B`.
fn title(node: Node<'_>) -> String {
    let names = node.classes().map(|class| class.name());
    let names: Vec<String> = (node.index() == 0).then(|| "Thing".into()).into_iter().chain(names).collect();
    one_line(&names.join(" = ")).into_owned()
}

/// A node with several parents stands under each, and its children under the first.
fn write_tree(out: &mut dyn Write, hierarchy: &Hierarchy<'_>) -> io::Result<()> {
    let titles: Vec<String> = hierarchy.nodes().map(title).collect();
    let (mut shown, mut stack) = (vec![false; titles.len()], vec![(hierarchy.top(), 0)]);
    while let Some((node, depth)) = stack.pop() {
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        let is_repeated = std::mem::replace(&mut shown[node.index()], true) && node.children().next().is_some();
        let mut usual: Vec<&str> = hierarchy.typical_parents(node).iter().map(|sup| &*titles[sup.index()]).collect();
        usual.sort_unstable();
        let usual = if usual.is_empty() { String::new() } else { format!(" (usually {})", usual.join(", ")) };
        writeln!(out, "{}{usual}{}", titles[node.index()], if is_repeated { " (see above)" } else { "" })?;
        let first = stack.len();
        stack.extend(node.children().filter(|_| !is_repeated).map(|child| (child, depth + 1)));
        stack[first..].sort_unstable_by_key(|(child, _)| std::cmp::Reverse(&titles[child.index()]));
    }
    let mut empty: Vec<String> = hierarchy.unsatisfiable().map(|class| class.name()).collect();
    empty.sort_unstable();
    if !empty.is_empty() {
        writeln!(out, "Nothing (unsatisfiable)")?;
    }
    empty.iter().try_for_each(|name| writeln!(out, "  {}", one_line(name)))
}

fn write_placement(out: &mut dyn Write, placement: &Placement<'_>, format: Format) -> io::Result<()> {
    let Placement { parents, equivalent, children, is_satisfiable, is_exact, .. } = placement;
    if format == Format::Json {
        let [parents, equivalents, children] =
            [parents, equivalent.as_slice(), children].map(|n| iris(n.iter().copied()));
        let value = json!({
            "satisfiable": is_satisfiable, "parents": parents, "equivalents": equivalents, "children": children, "exact": is_exact,
        });
        return writeln!(out, "{value:#}");
    }
    let (thing, nothing) =
        if format == Format::Tsv { ("http://www.w3.org/2002/07/owl#Thing", NOTHING) } else { ("Thing", "Nothing") };
    let show = |class: Class<'_>| if format == Format::Tsv { class.iri().to_owned() } else { class.name() };
    for (relation, nodes) in [("parent", &parents[..]), ("equivalent", equivalent.as_slice()), ("child", children)] {
        let mut names: Vec<String> = nodes.iter().flat_map(Node::classes).map(show).collect();
        names.sort_unstable();
        names.extend(nodes.iter().any(|node| node.index() == 0).then(|| thing.to_owned()));
        names.iter().try_for_each(|name| writeln!(out, "{relation}\t{}", one_line(name)))?;
    }
    if *is_satisfiable { Ok(()) } else { writeln!(out, "equivalent\t{nothing}") }
}
