//! Reads the messages of a worker or the server, without taking many times the memory of a large paving.

use boxwise_core::search::Solution;
use boxwise_core::{Answer, Update};

/// The messages of one worker. It sends a large answer's boxes ahead of it, as arrays of a few thousand.
#[derive(Debug, Default)]
pub struct Inbox {
    boxes: Vec<Solution>,
    /// Why some of them could not be read. An answer that lacks boxes would be wrong.
    fault: Option<serde_json::Error>,
}

impl Inbox {
    /// Takes the next message, and gives the update that it completes.
    pub fn read(&mut self, text: &str) -> Option<serde_json::Result<Update>> {
        if text.starts_with('[') {
            match serde_json::from_str::<Vec<Solution>>(text) {
                Ok(boxes) => self.boxes.extend(boxes),
                Err(fault) => self.fault = Some(fault),
            }
            return None;
        }
        let Self { boxes, fault } = std::mem::take(self);
        Some(fault.map_or_else(|| Ok(with_boxes(read_update(text)?, boxes)), Err))
    }
}

/// An update whose answer has these boxes before its own.
fn with_boxes(mut update: Update, mut boxes: Vec<Solution>) -> Update {
    if let Update::Finished(outcome) | Update::Paused(outcome) = &mut update
        && let Answer::Solve(solutions) = &mut outcome.answer
    {
        boxes.append(&mut solutions.boxes);
        solutions.boxes = boxes;
    }
    update
}

/// Reads an update from its JSON.
///
/// A system's boxes are read apart from the rest. To find an answer's kind, serde would first copy all of it into a
/// tree of values, twice, which for a large paving takes ten times the memory of the boxes.
pub fn read_update(text: &str) -> serde_json::Result<Update> {
    const KEY: &str = r#","boxes":"#;
    let is_system = |state| text.strip_prefix(state).is_some_and(|rest: &str| rest.starts_with(r#"{"kind":"solve","#));
    let has_boxes = is_system(r#"{"finished":"#) || is_system(r#"{"paused":"#);
    let Some((head, rest)) = has_boxes.then(|| text.split_once(KEY)).flatten() else {
        return serde_json::from_str(text);
    };
    let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Vec<Solution>>();
    let Some(boxes) = values.next().transpose()? else { return serde_json::from_str(text) };
    let update = serde_json::from_str(&[head, KEY, "[]", &rest[values.byte_offset()..]].concat())?;
    Ok(with_boxes(update, boxes))
}
