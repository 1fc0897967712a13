//! Makes `gallery.html`, by solving what each card pictures.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use boxwise_core::question::Question;
use boxwise_core::{Job, Run, Update, text};
use boxwise_state::Recording;
use boxwise_state::editor::escape;
use boxwise_state::gallery::{self, Host, Pictures};

use crate::files::Files;

/// The gallery of a site's assets. It names the files that it was made from, with their fingerprints, so that `home.js`
/// can tell when an exported site has been edited.
pub fn html(site: &Files, pictures: &mut Pictures) -> String {
    let host = Native { site, read: RefCell::default() };
    let Poll::Ready(shelves) = pin!(gallery::html(&host, pictures)).poll(&mut Context::from_waker(Waker::noop()))
    else {
        unreachable!("a native host never waits")
    };
    let sources = escape(&serde_json::json!(*host.read.borrow()).to_string());
    format!("<div class=\"gallery\" data-sources=\"{sources}\">\n{shelves}</div>\n")
}

struct Native<'a> {
    site: &'a Files,
    /// The fingerprint of each asset that has been asked for.
    read: RefCell<BTreeMap<String, u32>>,
}

impl Host for Native<'_> {
    async fn asset(&self, path: &str) -> Result<String, String> {
        let bytes = self.site.get(&format!("/assets/{path}")).ok_or_else(|| format!("There is no assets/{path}."))?;
        self.read.borrow_mut().insert(path.to_owned(), gallery::fingerprint(bytes));
        text::decode(bytes).map_err(|error| boxwise_state::sentences(&error))
    }

    async fn record(&self, job: Job) -> Option<Recording> {
        let (mut run, mut recording, mut events) = (Run::traced(&job).ok()?, Recording::starting(), Vec::new());
        while !run.is_finished() {
            run.step(u64::MAX, &mut events);
        }
        recording.fold(Update::Events { seconds: 0.0, events });
        recording.fold(Update::Finished(run.outcome(0.0)));
        Some(recording)
    }

    async fn ask<Q: Question>(&self, question: Q) -> Option<Q::Reply> {
        question.answer().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODEL: &str = "variables x in [0, 2]; constraints x^2 = 2; end";

    fn site(title: &str, model: &str) -> Files {
        let example = serde_json::json!({"file": "root.mbx", "title": title, "about": "One root."});
        let index = serde_json::json!([{"title": "Mine", "about": "", "kind": "solve", "examples": [example]}]);
        let files = [
            ("examples/index.json", &*index.to_string()),
            ("examples/root.mbx", model),
            ("lessons/index.json", r#"["broken.txt"]"#),
            ("lessons/broken.txt", "@lesson 7"),
            ("labs/presets.json", "[]"),
        ];
        files.into_iter().map(|(path, text)| (format!("/assets/{path}"), text.into())).collect()
    }

    #[test]
    fn a_card_has_its_words_as_text_and_a_picture_and_a_broken_lesson_says_why() {
        let html = html(&site("<b>\"Root\"", MODEL), &mut Pictures::new());
        assert!(html.contains("<h3>&lt;b&gt;&quot;Root&quot;</h3>") && html.contains("href=\"#/example/root\""));
        assert!(html.contains("var(--proved)") && !html.contains("Labs"), "{html}");
        assert!(html.contains("<h3>broken</h3>") && html.contains("newer"), "{html}");
        assert!(html.contains(&format!("root.mbx&quot;:{}", gallery::fingerprint(MODEL.as_bytes()))));
    }

    #[test]
    fn a_picture_is_drawn_again_only_when_its_job_has_changed() {
        let mut pictures = Pictures::new();
        html(&site("Root", MODEL), &mut pictures);
        pictures.values_mut().for_each(|picture| *picture = "<svg id=kept />".into());
        assert!(html(&site("Renamed", MODEL), &mut pictures).contains("id=kept"));
        assert!(!html(&site("Root", &MODEL.replace("= 2", "= 3")), &mut pictures).contains("id=kept"));
    }
}
