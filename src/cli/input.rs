//! Reads the knowledge base that a command names.

use std::io::{self, Read};
use std::path::Path;

use ceteris::KnowledgeBase;
use ceteris::formats::LoadOptions;

use crate::common::{Failure, Options};

/// Just past the library's limit on an input, so that it is the library that refuses an endless one.
const MAX_STDIN_BYTES: u64 = (2 << 30) + 1;

/// Loads a knowledge base for reasoning, and prints its warnings. `-` is standard input.
pub fn load(path: &Path, options: &Options) -> Result<KnowledgeBase, Failure> {
    load_with(path, options, LoadOptions::new())
}

pub fn load_with(path: &Path, options: &Options, how: LoadOptions) -> Result<KnowledgeBase, Failure> {
    let how = how.allow_missing_imports(options.allow_approximate).budget(options.budget.clone());
    let kb = if path == Path::new("-") {
        let mut bytes = Vec::new();
        let read = io::stdin().take(MAX_STDIN_BYTES).read_to_end(&mut bytes);
        read.map_err(|cause| Failure::Usage(format!("cannot read standard input: {cause}")))?;
        KnowledgeBase::from_bytes("<stdin>", &bytes, &how)?
    } else {
        KnowledgeBase::load_with(path, &how)?
    };
    kb.warnings().iter().for_each(|warning| options.warn(warning));
    Ok(kb)
}
