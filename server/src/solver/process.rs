//! The parent's end of a solver process.

use std::io::{self, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, thread};

use boxwise_core::InputError;
use tokio::sync::mpsc;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::{COMMAND, News, Order, Report, Signal};
use crate::limits::Allowance;

/// A running child. Dropping it kills the child.
pub struct Process {
    child: Arc<Mutex<Child>>,
    input: ChildStdin,
    /// The last item says how the child exited.
    reports: mpsc::Receiver<Result<Report, String>>,
}

impl Process {
    pub async fn start(order: Order) -> io::Result<Self> {
        spawn_blocking(move || Self::spawn(&order)).await?
    }

    fn spawn(order: &Order) -> io::Result<Self> {
        let mut command = Command::new(own_binary()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, "boxwise");
        let mut child = command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both were piped");
        // A child that reports faster than the database stores must wait, or the reports would pile up here.
        let (sender, reports) = mpsc::channel(4);
        let mut process = Self { child: Arc::new(Mutex::new(child)), input, reports };
        let child = Arc::clone(&process.child);
        thread::Builder::new().name("solver-reports".into()).spawn(move || {
            let mut output = BufReader::new(output);
            while Report::read(&mut output).is_ok_and(|report| sender.blocking_send(Ok(report)).is_ok()) {}
            let mut child = child.lock().expect("nothing panics while holding it");
            child.kill().ok();
            let exit = child.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
            drop(child);
            sender.blocking_send(Err(exit)).ok();
        })?;
        // If the child is dead already, its reports will say so.
        order.write(&mut process.input).ok();
        Ok(process)
    }

    /// The next report, or else how the child exited.
    pub async fn next(&mut self) -> Result<Report, String> {
        self.reports.recv().await.unwrap_or_else(|| Err("no exit status".into()))
    }

    /// Never blocks: the pipe has room for thousands of signals.
    pub fn signal(&mut self, signal: Signal) {
        self.input.write_all(&[signal as u8]).ok();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Whoever holds the lock is killing the child already.
        if let Ok(mut child) = self.child.try_lock() {
            child.kill().ok();
        }
    }
}

/// On Linux this is the running binary even after an update has replaced its file.
fn own_binary() -> io::Result<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if running.exists() { Ok(running) } else { env::current_exe() }
}

/// Has a child read a packed job and any packed steering for it, within `seconds`. Gives the fault, if there is one.
pub async fn check(
    job: Vec<u8>,
    steering: Vec<u8>,
    allowance: Allowance,
    seconds: u64,
) -> io::Result<Option<InputError>> {
    let order = Order { allowance, is_check: true, seconds: 0.0, job, checkpoint: Vec::new(), steering };
    Ok(match timeout(Duration::from_secs(seconds), Process::start(order).await?.next()).await {
        Ok(Ok(Report { news: News::Failed(error), .. })) => Some(error),
        Ok(Ok(_)) => None,
        Ok(Err(exit)) => Some(InputError::internal(format!("reading the input ended it ({exit})"))),
        Err(_) => Some(InputError {
            message: format!("reading the input took longer than the limit of {seconds} s (--max-request-seconds)"),
            remedy: Some("Solve it with the command line.".into()),
            place: None,
        }),
    })
}
