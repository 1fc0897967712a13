//! Where the page finds itself: on a Boxwise server, on a static host, or in a frame of someone else's page.

use leptos::prelude::{document, window};

/// The page's address for frames, which is the only one that a Boxwise server lets another page show.
pub const EMBED_PAGE: &str = "embed.html";

/// Whether the page is a guest. The page around it can overlay it and so steal clicks, which is why a guest uses
/// neither the server nor the browser's storage. `theme.js` decides, before the first paint.
pub fn is_embedded() -> bool {
    is_marked("data-embedded")
}

/// Whether `boxwise export-site` wrote the page, for a host that only serves files.
pub fn is_exported() -> bool {
    is_marked("data-exported")
}

/// Whether the page may use the server's API.
pub fn has_server() -> bool {
    !is_embedded() && !is_exported()
}

/// Whether the page's address means something only on this machine.
pub fn is_local() -> bool {
    let host = window().location().hostname().unwrap_or_default();
    ["localhost", "[::1]", "0.0.0.0"].contains(&host.as_str())
        || host.starts_with("127.")
        || host.ends_with(".localhost")
}

fn is_marked(attribute: &str) -> bool {
    document().document_element().is_some_and(|root| root.has_attribute(attribute))
}
