//! Writes a whole ontology as one `.kb` file.

use super::Renderer;
use super::render::{is_prefix, push_quoted};
use crate::formats::outline::{KINDS, check_progress, declared, labels};
use crate::formats::vocabulary::is_built_in_datatype;
use crate::model::{Concept, Kind, Name, Ontology, Shape};
use crate::{Budget, Result};

pub(in crate::formats) fn write(ontology: &Ontology, budget: &Budget) -> Result<String> {
    let (renderer, mut out) = (Renderer::for_kb_file(ontology), String::new());
    let iri_line = |out: &mut String, start: &str, iri: &str| {
        out.push_str(start);
        push_quoted(out, '<', iri, '>');
        out.push('\n');
    };
    if let Some(iri) = &ontology.iri {
        iri_line(&mut out, "ontology ", iri);
    }
    for (prefix, iri) in ontology.prefixes.iter().filter(|(prefix, _)| is_prefix(prefix)) {
        iri_line(&mut out, &format!("prefix {prefix}: "), iri);
    }
    end_paragraph(&mut out);
    let used = used_names(ontology);
    for kind in KINDS {
        let keyword = match kind {
            Kind::AnnotationProperty => continue,
            Kind::Datatype => "datatype ",
            Kind::DataProperty => "data-role ",
            Kind::ObjectProperty => "role ",
            Kind::Class => "class ",
            Kind::Individual => "individual ",
        };
        // How a role or a datatype is used does not always tell its kind.
        let is_implied = |name| {
            let is_datatype =
                ontology.names.is(name, Kind::Datatype) || is_built_in_datatype(ontology.names.text(name));
            !is_datatype && used.contains(&(name, kind))
        };
        for name in declared(ontology, kind).filter(|&name| !is_implied(name)) {
            out.push_str(keyword);
            renderer.push_name(&mut out, name, kind);
            out.push('\n');
        }
    }
    end_paragraph(&mut out);
    for statement in &ontology.statements {
        check_progress(out.len(), budget)?;
        renderer.push_axiom(&mut out, &statement.axiom, statement.defeasible);
        out.push('\n');
    }
    end_paragraph(&mut out);
    for (name, label) in labels(ontology) {
        renderer.push_name(&mut out, name, Kind::Individual);
        out.push_str(" label ");
        renderer.push_literal(&mut out, label);
        out.push('\n');
    }
    out.truncate(out.len() - usize::from(out.ends_with("\n\n")));
    Ok(out)
}

fn end_paragraph(out: &mut String) {
    if !out.is_empty() && !out.ends_with("\n\n") {
        out.push('\n');
    }
}

/// The classes and the individuals that some statement mentions.
fn used_names(ontology: &Ontology) -> hashbrown::HashSet<(Name, Kind)> {
    let mut used = hashbrown::HashSet::new();
    let mut reached = vec![false; ontology.concepts.len()];
    for statement in &ontology.statements {
        used.extend(statement.axiom.individuals().into_iter().map(|name| (name, Kind::Individual)));
        statement.axiom.concepts().into_iter().for_each(|concept| reached[concept.positive().index()] = true);
    }
    // Parts have lower indices than the whole.
    for index in (0..reached.len()).rev() {
        match ontology.concepts.shape(Concept::from_index(index)) {
            _ if !reached[index] => {}
            Shape::Class(name) => _ = used.insert((name, Kind::Class)),
            Shape::Nominal(name) => _ = used.insert((name, Kind::Individual)),
            shape => shape.parts().iter().for_each(|part| reached[part.positive().index()] = true),
        }
    }
    used
}
