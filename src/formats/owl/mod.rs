//! OWL 2's functional syntax and OWL/XML, which are two spellings of the one structure.

mod axiom;
mod builder;
mod functional;
mod functional_writer;
mod tag;
mod write;
mod xml;
mod xml_writer;

pub(super) use functional::read as read_functional;
pub(super) use functional_writer::write as write_functional;
pub(super) use xml::read as read_xml;
pub(super) use xml_writer::write as write_xml;
