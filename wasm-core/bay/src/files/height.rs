//! Which height limit applies: the user's, the file's, the one in a benchmark's name, or the tallest stack plus 2.

use super::{Format, Listing};
use crate::MAX_HEIGHT;

/// The limit, and a sentence on where it came from. A guess is also added to the warnings.
pub fn settle(listing: &mut Listing, name: Option<&str>, given: Option<usize>) -> (usize, String) {
    let tallest = listing.stacks.iter().map(|(stack, _)| stack.len()).max().unwrap_or(0);
    let named = name.and_then(|name| from_name(name, listing.stacks.len())).filter(|&(height, _)| height >= tallest);
    let (height, source) = match (given, listing.height, named) {
        (Some(height), ..) => (height, "as set"),
        (_, Some(height), _) if listing.format == Format::Grid => (height, "the number of rows in the grid"),
        (_, Some(height), _) => (height, "as the file states"),
        (_, _, Some(named)) => named,
        _ => {
            let height = (tallest + 2).min(MAX_HEIGHT.max(tallest));
            listing.warnings.push(format!(
                "The file gives no height limit, so {height} is assumed. StackSet the height (--height) if that is wrong."
            ));
            (height, if height == tallest + 2 { "the tallest stack plus 2" } else { "the most allowed" })
        }
    };
    (height, format!("The height limit is {height}, {source}."))
}

/// The limit in a name such as `data5-7-1.dat` or `cpmp_16_8_77_31_47_1.bay`, if it is for this many stacks.
fn from_name(path: &str, stacks: usize) -> Option<(usize, &'static str)> {
    let name = path.rsplit(['/', '\\']).next()?.to_lowercase();
    // A browser calls a second download "name (1).bay".
    let stem = name.split(['.', ' ', '(']).next()?;
    let numbers = |prefix: &str, separator: char| -> Option<Vec<usize>> {
        stem.strip_prefix(prefix)?.split(separator).map(|part| part.parse::<u16>().ok().map(usize::from)).collect()
    };
    match (numbers("data", '-').as_deref(), numbers("cpmp_", '_').as_deref()) {
        (Some(&[tiers, width, _]), _) if width == stacks => {
            Some((tiers + 2, "the tiers in the file's name plus 2, as is usual for the CVS bays"))
        }
        (_, Some(&[width, height, _, _, _, _])) if width == stacks => {
            Some((height, "the second number in the file's name, as in the BF bays"))
        }
        _ => None,
    }
}
