//! The home page's gallery as HTML: shelves of cards for the lessons, examples and labs in `assets`.
//!
//! Each card's picture is drawn from a real run. `app/site` does that when the page is built. The page does it again
//! only on an exported site whose files have been edited, and only for the pictures that have changed.

mod picture;
mod shelves;
mod svg;

use std::collections::BTreeMap;
use std::fmt::Write;

use boxwise_core::Job;
use boxwise_core::question::Question;
use shelves::{Card, Shelf};

use crate::Recording;
use crate::editor::escape;

/// What the gallery is made with: files and a solver.
pub trait Host {
    /// The text of a file of `assets`, or in a sentence why it cannot be had.
    fn asset(&self, path: &str) -> impl Future<Output = Result<String, String>>;

    /// Runs a job to its end; none if it fails.
    fn record(&self, job: Job) -> impl Future<Output = Option<Recording>>;

    /// The reply to a question; none if it fails.
    fn ask<Q: Question>(&self, question: Q) -> impl Future<Output = Option<Q::Reply>>;
}

/// The SVG of pictures that have been drawn, each under the `data-subject` of the element that holds it.
pub type Pictures = BTreeMap<String, String>;

/// A `section` for each shelf. It draws the pictures that `pictures` lacks, and adds them there.
pub async fn html(host: &impl Host, pictures: &mut Pictures) -> String {
    let mut html = String::new();
    for Shelf { class, title, about, cards } in shelves::read(host).await {
        let (title, about) = (escape(&title), escape(&about));
        let _ = write!(html, r#"<section class="{class}"><header><h2>{title}</h2><p>{about}</p></header>"#);
        match cards {
            Ok(cards) => {
                html += r#"<div class="cards">"#;
                for card in cards {
                    html += &card_html(card, host, pictures).await;
                }
                html += "</div>";
            }
            Err(cause) => _ = write!(html, r#"<p class="note error" role="alert">{}</p>"#, escape(&cause)),
        }
        html += "</section>\n";
    }
    html
}

async fn card_html(Card { route, title, about, subject }: Card, host: &impl Host, pictures: &mut Pictures) -> String {
    let key = subject.as_ref().map(|subject| format!("{:x}", fingerprint(subject.describe().as_bytes())));
    let key = key.unwrap_or_default();
    if let Some(subject) = subject.filter(|_| !pictures.contains_key(&key)) {
        pictures.extend(subject.draw(host).await.map(|svg| (key.clone(), svg)));
    }
    let picture = pictures.get(&key).map_or("", String::as_str);
    let [address, title, about] = [route.address(), title, about].map(|text| escape(&text));
    let thumbnail = format!(r#"<div class="thumbnail" data-subject="{key}">{picture}</div>"#);
    format!("\n<a class=\"card\" href=\"{address}\">{thumbnail}<h3>{title}</h3><p>{about}</p></a>")
}

/// The 32-bit FNV-1a hash, by which an edited file or job is told from the one that was built with. It is the same on
/// every platform, and short enough for `home.js` to have it too.
pub fn fingerprint(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
