//! Reads the knowledge base that a command names.

use std::path::Path;

use ceteris::KnowledgeBase;
use ceteris::formats::LoadOptions;

use crate::common::{Failure, Options};

/// Loads a knowledge base for reasoning, and prints its warnings. `-` is standard input.
pub fn load(path: &Path, options: &Options) -> Result<KnowledgeBase, Failure> {
    load_with(path, options, LoadOptions::new())
}

pub fn load_with(path: &Path, options: &Options, how: LoadOptions) -> Result<KnowledgeBase, Failure> {
    let how = how.allow_missing_imports(options.allow_approximate).budget(options.budget.clone());
    let kb = if path == Path::new("-") {
        KnowledgeBase::from_reader("<stdin>", std::io::stdin(), &how)?
    } else {
        KnowledgeBase::load_with(path, &how)?
    };
    kb.warnings().iter().for_each(|warning| options.warn(warning));
    Ok(kb)
}
