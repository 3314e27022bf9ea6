mod language;
mod naive;
mod orders;
mod scale;

use super::{Mode, Program, Settings};

/// Each query's answer: `yes`, `no`, or its solutions.
fn evaluated(program: &Program, settings: &Settings, mode: Mode) -> Vec<String> {
    let mut evaluation = program.evaluate(settings).unwrap();
    let answer = |query| {
        let answer = evaluation.answer(query, mode).unwrap();
        match answer.solutions().map(|solution| solution.to_string()).collect::<Vec<_>>().join(", ") {
            solutions if !solutions.is_empty() => solutions,
            _ => if answer.holds() { "yes" } else { "no" }.into(),
        }
    };
    (0..program.queries().len()).map(answer).collect()
}

fn answers(text: &str) -> Vec<String> {
    evaluated(&Program::parse(text).unwrap(), &Settings::new(), Mode::Skeptical)
}
