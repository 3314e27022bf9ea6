//! `ceteris draw`.

use crate::common::{Failure, Options, Outcome};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args, _: &Options) -> Outcome {
    Err(Failure::Usage("this command is not built yet".into()))
}
