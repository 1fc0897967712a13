//! The solver process: the server's driver of a run.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{fs, panic, process, thread};

use boxwise_core::kind::{FullRun, Job, RawSettings, Table};
use boxwise_core::{InputError, Pacer};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{News, Order, Report, Signal};
use crate::failure::Failure;
use crate::gzip;
use crate::limits::Allowance;

/// Between reports.
const REPORT_PERIOD: Duration = Duration::from_millis(200);
/// Events that are reported without waiting for the period, so that a reader holds little at a time.
const BATCH: usize = 500;
/// The least time between checkpoints.
const CHECKPOINT_PERIOD: Duration = Duration::from_secs(3);
/// The pause after a checkpoint is at least this many times what the checkpoint took.
const CHECKPOINT_SHARE: u32 = 20;

/// Serves one order from standard input.
pub fn main(table: Table) -> Result<(), Failure> {
    serve(table).map_err(|error| Failure::Other(format!("the solver process has lost its worker: {error}")))
}

fn serve(table: Table) -> io::Result<()> {
    panic::set_hook(Box::new(|panic| fail(InputError::internal(panic))));
    // A terminal or a service manager signals the whole group, not just the parent.
    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(number, Arc::clone(&signal), Signal::Suspend as usize)?;
    }
    let order = Order::read(&mut io::stdin())?;
    let allowance = order.allowance;
    thread::spawn(move || watch_memory(allowance.megabytes));
    thread::spawn({
        let signal = Arc::clone(&signal);
        move || listen(&signal)
    });

    let mut job: Job = gzip::unpack(&order.job).unwrap_or_else(|error| fail(InputError::internal(error)));
    let entry = table.find(&job.kind).unwrap_or_else(|error| fail(error));
    let megabytes = entry.description.default_megabytes.unwrap_or(u64::MAX).min(allowance.megabytes);
    let mut settings = job.settings.values();
    settings.entry("max_memory").or_insert(megabytes.into());
    job.settings = RawSettings::of(&settings);
    // If the checkpoint cannot be used, the run starts again from its beginning. That loses time, but no answer.
    let resumed = entry.resume(&job, true, &mut gzip::reader(&order.checkpoint)).ok();
    let is_resumed = resumed.is_some();
    let mut run = resumed.unwrap_or_else(|| entry.start(&job, true).unwrap_or_else(|error| fail(error)));
    if !order.steering.is_empty() {
        let steering = gzip::text(&order.steering).unwrap_or_else(|error| fail(InputError::internal(error)));
        run.steer(&steering).unwrap_or_else(|error| fail(error));
    }
    Report::bare(News::Started { is_resumed }).write(&mut io::stdout().lock())?;
    if order.is_check {
        return Ok(());
    }
    let pacer = Pacer::of(&*run, if is_resumed { order.seconds } else { 0.0 });
    drop(order);
    Driver { run, pacer, allowance, is_saved: is_resumed }.drive(&signal)
}

struct Driver {
    run: Box<dyn FullRun>,
    pacer: Pacer,
    allowance: Allowance,
    /// Whether the run has a checkpoint.
    is_saved: bool,
}

impl Driver {
    fn drive(&mut self, signal: &AtomicUsize) -> io::Result<()> {
        let origin = Instant::now();
        let (mut report_at, mut checkpoint_at) = (origin + REPORT_PERIOD, origin + CHECKPOINT_PERIOD);
        loop {
            match signal.load(Ordering::Relaxed) {
                _ if self.pacer.has_ended(&*self.run) || self.is_out_of_allowance() => return self.end(News::Finished),
                0 => self.pacer.advance(&mut *self.run, || origin.elapsed().as_secs_f64()),
                code if code == Signal::Cancel as usize => return self.end(News::Cancelled),
                _ => return self.save(News::Suspended),
            }
            let now = Instant::now();
            let is_report_due = now >= report_at || self.run.event_count() >= BATCH;
            // The first report is a checkpoint, so a run that has been seen to work has an answer whatever happens next.
            if now >= checkpoint_at || (is_report_due && !self.is_saved) {
                self.save(News::Advanced)?;
                checkpoint_at = Instant::now() + CHECKPOINT_PERIOD.max(now.elapsed() * CHECKPOINT_SHARE);
            } else if is_report_due {
                self.report(News::Advanced).write(&mut io::stdout().lock())?;
                report_at = now + REPORT_PERIOD;
            }
        }
    }

    fn is_out_of_allowance(&self) -> bool {
        self.pacer.seconds() >= self.allowance.seconds as f64
    }

    fn report(&mut self, news: News) -> Report {
        let seconds = self.pacer.seconds();
        let events =
            if self.run.event_count() == 0 { Vec::new() } else { gzip::pack_text(&self.run.take_events(seconds)) };
        Report { seconds, progress: Some(self.run.progress()), events, ..Report::bare(news) }
    }

    fn answer(&mut self, news: News) -> Report {
        let mut outcome = self.run.outcome(self.pacer.seconds());
        if self.is_out_of_allowance() && !self.pacer.has_ended(&*self.run) {
            let seconds = self.allowance.seconds;
            let warning = format!("The run reached this server's limit of {seconds} s (--max-run-seconds).");
            outcome.totals_mut().warnings.push(warning);
        }
        let status = Some(outcome.summary().status);
        Report { status, outcome: gzip::pack_with(|out| outcome.write_json(out)), ..self.report(news) }
    }

    fn save(&mut self, news: News) -> io::Result<()> {
        self.is_saved = true;
        let checkpoint = gzip::pack_with(|out| self.run.write_checkpoint(out));
        Report { checkpoint, ..self.answer(news) }.write(&mut io::stdout().lock())
    }

    /// A finished run keeps a checkpoint if steering may take it further.
    fn end(&mut self, news: News) -> io::Result<()> {
        if news == News::Finished && self.run.is_steerable() {
            return self.save(news);
        }
        self.answer(news).write(&mut io::stdout().lock())
    }
}

/// Passes on the parent's signals. When the parent has gone, another worker will take the run up, so this one ends.
fn listen(signal: &AtomicUsize) {
    let mut byte = [0];
    while io::stdin().read_exact(&mut byte).is_ok() {
        signal.fetch_max(byte[0].into(), Ordering::Relaxed);
    }
    process::exit(1);
}

/// Ends the process if it takes far more memory than it is allowed. A solver keeps its own limit, but counts neither
/// its input nor the copies that a checkpoint makes, hence the wide margin. Without `/proc` this does nothing.
fn watch_memory(megabytes: u64) {
    let most = 4 * megabytes + 64;
    let resident = || {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        line.split_whitespace().next()?.parse::<u64>().ok().map(|kilobytes| kilobytes / 1024)
    };
    while let Some(taken) = resident() {
        if taken > most {
            fail(InputError {
                message: format!(
                    "the run needs far more than this server's limit of {megabytes} MB (--max-run-memory)"
                ),
                remedy: Some("Solve it with the command line, or ask the host to raise the limit.".into()),
                place: None,
            });
        }
        thread::sleep(Duration::from_millis(50));
    }
}

fn fail(error: InputError) -> ! {
    // The lock is kept, so that no other thread's report follows.
    let mut out = io::stdout().lock();
    Report::bare(News::Failed(error)).write(&mut out).ok();
    process::exit(0);
}
