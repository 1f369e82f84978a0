//! From a parsed command to its job, and from the job's result to the output.

use super::commands::{Command, Compare};
use super::output::{Output, printed};
use super::terminal::Terminal;
use crate::jobs::{self, Failure, Listener, Outcome, verdict};
use crate::{Example, Format, Report};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

const PLACES: &[Format] = &[Format::Geojson, Format::Vtk];

pub(super) fn run(command: &Command, terminal: &Arc<Terminal>) -> Outcome {
    let listener = &(Arc::clone(terminal) as Arc<dyn Listener>);
    let job = |output: &Output, formats: &[Format], work: &dyn Fn(f64) -> Outcome<Report>| {
        output.check_format(formats)?;
        verdict(&output.deliver(work(output.tol)?, terminal)?)
    };
    match command {
        Command::Tips { source, after, output } => {
            job(output, PLACES, &|tol| after.subject(source, tol, listener)?.tips(tol, listener))
        }
        Command::Grow { options, source, output } => job(output, PLACES, &|tol| {
            let subject = source.subject(listener)?;
            terminal.keep_result();
            subject.grow(options, tol, listener)
        }),
        Command::Field { options, source, after, output } => job(output, &[Format::Vtk], &|tol| {
            after.subject(source, tol, listener)?.field(options, output.plots(), tol, listener)
        }),
        Command::Opening { options, source, after, output } => job(output, PLACES, &|tol| {
            after.subject(source, tol, listener)?.opening(options, tol, listener)
        }),
        Command::Path { gap, offset, sigma_x, paper, method, output } => job(output, &[], &|tol| {
            jobs::path(*gap, *offset, *sigma_x, paper, method, tol, listener)
        }),
        Command::Sweep { gap, offset, sigma_x, paper, method, output } => {
            job(output, &[], &|tol| {
                jobs::sweep(*gap, *offset, *sigma_x, paper, method, tol, listener)
            })
        }
        Command::Compare(flags) => compare(flags, terminal, listener),
        Command::Example { name } => example(name.as_deref(), listener),
    }
}

fn compare(flags: &Compare, terminal: &Terminal, listener: &Arc<dyn Listener>) -> Outcome {
    let Compare { case, subject: source, output, .. } = flags;
    output.check_format(&[])?;
    if case.is_none() && !source.is_pair() {
        return Err(Failure::bad(match flags.traces.iter().find(|path| is_case_file(path)) {
            Some(path) => {
                format!("{} is a case file, and not a trace; give it with --case", path.display())
            }
            None => "no cracks were given; give a case file or a crack map with --case, \
                     or a pair by --gap (-H) and --offset (-S)"
                .into(),
        }));
    }
    // `--columns` describes the map if there is one, and otherwise the traces.
    let has_map = case.as_deref().is_some_and(|path| !is_case_file(path));
    let [of_map, of_traces] =
        [has_map, !has_map].map(|own| source.columns.as_ref().filter(|_| own));
    let subject = source.subject(case.as_deref(), of_map, listener)?;
    let options = source.read_options(flags.trace_columns.as_ref().or(of_traces));
    let mut traces = Vec::new();
    for path in &flags.traces {
        traces.extend(subject.read_traces(&case_files::Source::read(path)?, &options, listener)?);
    }
    terminal.keep_result();
    let (report, excess) =
        subject.compare(traces, &flags.law, flags.fail_above, output.tol, listener)?;
    let report = output.deliver(report, terminal)?;
    excess.map_or_else(|| verdict(&report), Err)
}

fn example(name: Option<&str>, listener: &Arc<dyn Listener>) -> Outcome {
    let print = |text: &str| {
        let mut out = io::stdout().lock();
        printed(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
    };
    if let Some(name) = name {
        let Some(example) = Example::named(name) else {
            let names = Vec::from_iter(Example::ALL.iter().map(Example::name)).join(", ");
            return Err(Failure::bad(format!(
                "there is no example {name:?}; the names are {names}"
            )));
        };
        return print(example.text());
    }
    // A script may take each line of the list as the name of a case file.
    let (cases, others): (Vec<&Example>, Vec<&Example>) =
        Example::ALL.iter().partition(|example| is_case_file(Path::new(example.file_name())));
    let width = cases.iter().map(|case| case.name().len()).max().unwrap_or(0);
    let line = |case: &&Example| format!("{:width$}  {}\n", case.name(), case.summary());
    print(&String::from_iter(cases.iter().map(line)))?;
    let others = Vec::from_iter(others.into_iter().map(Example::file_name)).join(", ");
    listener.note(&format!("these maps and traces can be printed too: {others}"));
    Ok(())
}

fn is_case_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
