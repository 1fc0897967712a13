//! Writing a bay in each format.

use super::Format;
use crate::{Bay, Error};

/// A name for the file. The counted format has no place for the height limit, so its name carries it.
pub fn file_name(bay: &Bay, format: Format) -> String {
    let (stacks, height, containers) = (bay.stacks().len(), bay.height(), bay.containers());
    match format {
        Format::Counted => {
            let mut priorities = bay.stacks().concat();
            priorities.sort_unstable();
            priorities.dedup();
            format!("cpmp_{stacks}_{height}_{containers}_{}_{}_1.dat", priorities.len(), bay.badly_placed())
        }
        Format::BortfeldtForster => format!("bay-{stacks}x{height}.bay"),
        Format::Exposito => format!("bay-{stacks}x{height}.txt"),
        Format::Grid => format!("bay-{stacks}x{height}.csv"),
    }
}

/// The bay as text, with its priorities as they are. A grid cannot hold priority 0.
pub fn write(bay: &Bay, format: Format) -> Result<String, Error> {
    let (stacks, height, containers) = (bay.stacks().len(), bay.height(), bay.containers());
    let list = |head: &dyn Fn(usize, usize) -> String| -> String {
        let line = |(s, stack): (usize, &Vec<i64>)| {
            stack.iter().fold(head(s, stack.len()), |line, priority| format!("{line} {priority}")) + "\n"
        };
        bay.stacks().iter().enumerate().map(line).collect()
    };
    Ok(match format {
        Format::Counted => format!("{stacks} {containers}\n{}", list(&|_, len| len.to_string())),
        Format::BortfeldtForster => format!(
            "Label : bay\nWidth : {stacks}\nHeight : {height}\nContainers : {containers}\n{}",
            list(&|s, _| format!("Stack {} :", s + 1))
        ),
        Format::Exposito => format!(
            "Name: bay\nDescription: written by Boxwise\n\nTiers: {height}\nStacks: {stacks}\nContainers: {containers}\n{}",
            list(&|s, _| format!("Stack {s}:"))
        ),
        Format::Grid if bay.stacks().iter().flatten().any(|&priority| priority == 0) => {
            let message = "a grid cannot hold a container of priority 0, since 0 marks a free slot there";
            return Err(Error::new(message, "Choose another format."));
        }
        Format::Grid => {
            let row = |tier: usize| {
                let cells = bay.stacks().iter().map(|stack| stack.get(tier).unwrap_or(&0).to_string());
                cells.collect::<Vec<_>>().join(",") + "\n"
            };
            let plain: String = (0..height).rev().map(row).collect();
            // A few grids spell a counted file too. Labels settle which is meant.
            match super::read(&plain, None, None) {
                Ok(file) if file.format == Format::Grid => plain,
                _ => (0..height).rev().map(|tier| format!("T{},{}", tier + 1, row(tier))).collect(),
            }
        }
    })
}
