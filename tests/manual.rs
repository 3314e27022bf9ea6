//! Runs the commands in the `console` blocks of the manual, and compares their output.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

/// Each command of a page, with the output that the page shows.
fn transcript(page: &str) -> Vec<(String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next()) {
        for line in block.lines() {
            match (line.strip_prefix("$ "), steps.last_mut()) {
                (_, Some((command, _))) if command.ends_with('\\') => *command += &format!("\n{line}"),
                (Some(command), _) => steps.push((command.into(), String::new())),
                (None, Some((_, output))) => *output += &format!("{line}\n"),
                (None, None) => panic!("a console block must begin with a command: {line}"),
            }
        }
    }
    steps
}

/// Runs a page's commands in order, in a folder that has a copy of the examples.
fn follow(page: &Path) -> usize {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("examples")).unwrap();
    for example in fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()) {
        fs::copy(&example, folder.path().join(&example)).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_ceteris")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let steps = transcript(&fs::read_to_string(page).unwrap());
    for (command, shown) in &steps {
        let mut shell = Command::new("sh");
        let run = shell.args(["-c", &format!("exec 2>&1\n{command}")]).current_dir(&folder).env("PATH", &path).output();
        let printed = String::from_utf8(run.unwrap().stdout).unwrap();
        assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {command}", page.display());
    }
    steps.len()
}

#[test]
fn the_readme_and_the_tutorial_show_real_output() {
    for page in ["README.md", "docs/tutorial.md"] {
        assert!(follow(Path::new(page)) > 0, "{page} has no commands");
    }
}

#[test]
fn the_other_pages_show_real_output() {
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let others =
        pages.filter(|page| page.extension().is_some_and(|ending| ending == "md") && !page.ends_with("tutorial.md"));
    assert!(others.map(|page| follow(&page)).sum::<usize>() > 0);
}
