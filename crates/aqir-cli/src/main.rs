//! The `aqir` command.

#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod certificate;
mod failure;
mod job;
mod reader;
mod report;
mod watch;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use aqir::{Backend, Polynomial};
use aqir_parse::MAX_INPUT_BYTES;
use clap::CommandFactory;

use arguments::{Arguments, Command, Problem};
use failure::Failure;
use job::{Job, Question};

fn main() -> ExitCode {
    let outcome = match Arguments::read().command {
        Command::Roots { first, certificate, mut problem } => {
            problem.certificate = certificate;
            solve(problem, if first { Question::First } else { Question::Roots })
        }
        Command::Count(problem) => solve(problem, Question::Count),
        Command::Refine { interval, problem } => solve(problem, Question::Refine(interval)),
        Command::Check { file, max_steps } => {
            certificate::check(&file, max_steps).and_then(|claim| print(&claim))
        }
        Command::Backends => print(&backends()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "aqir", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    };
    outcome.map_or_else(Failure::announce, |()| ExitCode::SUCCESS)
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Failure::writing)
}

fn backends() -> String {
    let line = |backend: &Backend| {
        let about = match backend {
            Backend::Auto => "the fastest of this build (default)",
            Backend::F64 => "hardware floats with proved error bounds; falls back on dyadic",
            Backend::Inari => "IEEE 1788 intervals; falls back on dyadic",
            Backend::Dyadic => "fixed point at any precision",
            Backend::Mpfr => "floating point at any precision, on MPFR",
            _ => "",
        };
        format!("{backend:<7} {about}\n")
    };
    Backend::ALL.iter().filter(|backend| backend.is_available()).map(line).collect()
}

/// The input and its name.
fn open(problem: &Problem) -> Result<(Box<dyn Read + Send>, String), Failure> {
    if let Some(path) = problem.file.as_ref().filter(|path| path.as_os_str() != "-") {
        let name = path.display().to_string();
        return Ok((
            Box::new(File::open(path).map_err(|error| Failure::reading(&name, &error))?),
            name,
        ));
    }
    if io::stdin().is_terminal() {
        failure::note("reading from standard input; end with Ctrl-D");
    }
    Ok((Box::new(io::stdin()), "standard input".into()))
}

fn read(Job { problem, reader, .. }: &Job) -> Result<Polynomial, Failure> {
    if let Some(text) = problem.polynomial.as_ref().filter(|text| *text != "-") {
        if text.contains('.') && std::path::Path::new(text).is_file() {
            return Err(Failure::usage(format!(
                "`{text}` is a file; to read it, write --file {text}"
            )));
        }
        return Ok(reader.polynomial(text)?);
    }
    let (input, name) = open(problem)?;
    let mut bytes = Vec::new();
    input
        .take(MAX_INPUT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Failure::reading(&name, &error))?;
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Failure::limit(format!("{name} is longer than the limit of 1 GiB")));
    }
    Ok(reader.polynomial(&aqir_parse::decode(&bytes).map_err(aqir::Error::from)?)?)
}

fn solve(problem: Problem, question: Question) -> Result<(), Failure> {
    let mut job = Job::new(problem, question)?;
    if job.problem.batch {
        let (input, name) = open(&job.problem)?;
        return batch::run(job, input, name);
    }
    let is_json = job.problem.json;
    let report = read(&job).and_then(|polynomial| {
        for warning in polynomial.warnings() {
            failure::note(&format!("warning: {warning}"));
        }
        job.use_threads(&polynomial);
        let _progress = job.show_progress();
        job.answer_in_time(polynomial)
    });
    match report {
        Ok(report) if is_json => print(&format!("{}\n", report.to_json())),
        Ok(report) => {
            report.notes.iter().for_each(|note| failure::note(&format!("note: {note}")));
            if report.has_no_roots() && io::stderr().is_terminal() {
                failure::note("no real roots");
            }
            print(&report.to_text())
        }
        Err(failure) => {
            if is_json && failure.status == failure::LIMIT {
                print(&format!("{}\n", failure.to_json()))?;
            }
            Err(failure)
        }
    }
}
