//! `ceteris completions` and `ceteris man`.

use std::io::Write;
use std::path::PathBuf;

use crate::common::{Failure, Outcome, Status, stdout, write_file};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ceteris completions bash > ~/.local/share/bash-completion/completions/ceteris")]
pub struct Completions {
    shell: clap_complete::Shell,
}

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ceteris man | man -l -\n  ceteris man ~/.local/share/man/man1")]
pub struct Man {
    /// Write ceteris.1, ceteris-check.1 and so on into this folder
    folder: Option<PathBuf>,
}

pub fn completions(args: &Completions, mut command: clap::Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "ceteris", &mut script);
    write_file("-".as_ref(), &script)?;
    Ok(Status::Done)
}

pub fn man(args: &Man, command: clap::Command) -> Outcome {
    if let Some(folder) = &args.folder {
        let written = std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
        written.map_err(|cause| Failure::Usage(format!("cannot write into {}: {cause}", folder.display())))?;
    } else {
        let mut out = stdout();
        clap_mangen::Man::new(command).render(&mut out)?;
        out.flush()?;
    }
    Ok(Status::Done)
}
