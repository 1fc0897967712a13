//! A benchmark as tables and as CSV.

use std::io::{self, Write};

use boxwise_core::Interval;
use boxwise_core::bench::{Measure, Results, inert};

use crate::failure::printable;

/// A line for each run.
pub fn runs(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    let mut lines = vec![["File", "#", "Status", "Nodes", "Seconds", "Answer"].map(String::from)];
    for (file, trials) in &results.rows {
        for (index, trial) in trials.iter().enumerate() {
            let answer = match (trial.bounds, trial.boxes) {
                (Some((lower, upper)), _) => format!("{:.9}", Interval::new(lower, upper)),
                (_, Some(1)) => "1 box".into(),
                (_, Some(boxes)) => format!("{boxes} boxes"),
                _ => String::new(),
            };
            let file = if index == 0 { printable(file) } else { String::new() };
            let (nodes, seconds) = (trial.nodes.to_string(), format!("{:.4}", trial.seconds));
            lines.push([file, (index + 1).to_string(), trial.status.clone(), nodes, seconds, answer]);
        }
    }
    table(out, &lines, &[1, 3, 4])?;
    writeln!(out)
}

/// A line for each strategy.
pub fn summary(out: &mut dyn Write, results: &Results, measure: Measure) -> io::Result<()> {
    let mean = format!("Mean {}", measure.name());
    let mut lines = vec![["#", "Strategy", "Finished", "Best on", &mean].map(String::from)];
    for (index, strategy) in results.strategies.iter().enumerate() {
        let (finished, best) = (results.finished(index), results.wins(index, measure));
        let decimals = if measure == Measure::Seconds { 4 } else { 2 };
        let mean = results.mean(index, measure).map_or("-".into(), |mean| format!("{mean:.decimals$}"));
        let finished = format!("{finished}/{}", results.rows.len());
        lines.push([(index + 1).to_string(), printable(strategy), finished, best.to_string(), mean]);
    }
    table(out, &lines, &[0, 2, 3, 4])?;
    writeln!(out, "The mean is geometric, over the files on which every strategy has a result.")
}

fn table<const N: usize>(out: &mut dyn Write, lines: &[[String; N]], numeric: &[usize]) -> io::Result<()> {
    let widths: [usize; N] =
        std::array::from_fn(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0));
    for line in lines {
        let cells = line.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
            if numeric.contains(&column) { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

/// A row for each run. Floats round-trip.
pub fn csv(out: impl Write, results: &Results) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["file", "strategy", "kind", "status", "nodes", "seconds", "lower", "upper", "boxes"])?;
    for (file, trials) in &results.rows {
        for (strategy, trial) in results.strategies.iter().zip(trials) {
            let (lower, upper) = trial.bounds.unzip();
            let row = (inert(file), inert(strategy), trial.kind, &trial.status, trial.nodes, trial.seconds);
            writer.serialize((row, lower, upper, trial.boxes))?;
        }
    }
    writer.flush()
}
