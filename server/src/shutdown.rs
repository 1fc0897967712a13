//! Tells every part of a service that it should stop.

use tokio::sync::watch;

/// The listening end. Sending `true` begins the shutdown.
#[derive(Clone)]
pub struct Shutdown(pub watch::Receiver<bool>);

impl Shutdown {
    pub fn has_begun(&self) -> bool {
        *self.0.borrow()
    }

    pub async fn wait(&self) {
        self.0.clone().wait_for(|&has_begun| has_begun).await.ok();
    }
}
