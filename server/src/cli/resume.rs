//! Goes on from a saved run, with the settings that may change laid over its own.
//!
//! A checkpoint has forgotten the boxes that its run ruled out. So a setting may change only if those are ruled out
//! under the new value too.

use boxwise_core::model::{Class, highlight};
use boxwise_core::search::{OptimizeOptions, SolveOptions};
use boxwise_core::{InputError, Job, Kind, Outcome, Run, Settings, bay};
use boxwise_state::stored::ResultFile;
use serde_json::json;

use super::saved::{SavedRun, refusal};
use crate::failure::Failure;

/// What a run had done before it was resumed.
pub struct Earlier {
    nodes: u64,
    seconds: f64,
}

impl Earlier {
    pub fn add_to(&self, outcome: &mut Outcome) {
        outcome.seconds += self.seconds;
        let (resumed, nodes) = (ResultFile::RESUMED, self.nodes);
        outcome.warnings.push(format!("{resumed} {nodes}: what was proved before that is taken from the saved file."));
    }
}

/// `job` is what the command line asks. It becomes the job that the run then has.
pub fn resume(saved: SavedRun, job: &mut Job) -> Result<(Run, Earlier), Failure> {
    let SavedRun { path, job: old, seconds, nodes, checkpoint } = saved;
    if job.kind != old.kind {
        let command = json!(old.kind);
        let command = command.as_str().unwrap_or_default();
        return Err(refusal(&path, &format!("it is a run of `{command}`"), &format!("Use `boxwise {command} -i`.")));
    }
    let steering = job.settings.steering.take();
    job.settings = overlay(&old.settings, &job.settings, nodes);
    if let Some(cause) = conflict(&old, &job.settings) {
        return Err(refusal(&path, &cause, "Leave that flag out to go on, or leave -i out to start again."));
    }
    if !is_same_input(&old, job) {
        let name = old.name.as_ref().map(|name| format!(", from {name}")).unwrap_or_default();
        let what = if old.kind == Kind::Bay { "another bay or height limit" } else { "another model" };
        let remedy = "Leave the input out to go on with the saved one, or leave -i out to solve this one.";
        return Err(refusal(&path, &format!("it is a run of {what}{name}"), remedy));
    }
    *job = Job { settings: job.settings.clone(), ..old };

    let refused = |error: InputError| refusal(&path, &error.message, &error.remedy.unwrap_or_default());
    let mut run = Run::resume(job, checkpoint).map_err(refused)?;
    steering.into_iter().flatten().try_for_each(|steering| run.steer(steering, &mut Vec::new())).map_err(refused)?;
    Ok((run, Earlier { nodes, seconds }))
}

/// The given settings over the saved ones. What stopped the run does not stop it again, and new limits count from here.
fn overlay(saved: &Settings, given: &Settings, nodes: u64) -> Settings {
    let (saved, given) = (saved.clone(), given.clone());
    macro_rules! either {
        ($($name:ident)*) => { Settings { $($name: given.$name.or(saved.$name),)* ..given } };
    }
    Settings {
        max_nodes: given.max_nodes.map(|more| more.saturating_add(nodes)),
        eps: given.eps.or(saved.eps.filter(|_| given.eps_rel.is_none())),
        ..either!(
            threads random_seed contractors bounders bisector select schedule eps_min eps_max bfs rel_eps_f abs_eps_f
            eps_h initial_loup rigor eps_rel cy ub steering height method width destinations
        )
    }
}

/// Why a run cannot go on with these settings, if it cannot.
fn conflict(job: &Job, new: &Settings) -> Option<String> {
    let (old, solve, optimize) = (&job.settings, SolveOptions::default(), OptimizeOptions::default());
    let finer = |flag: &str, old: Option<f64>, new: Option<f64>, default: f64| {
        let (old, new) = (old.unwrap_or(default), new.unwrap_or(default));
        (new < old)
            .then(|| format!("it has settled boxes with --{flag} {old:?}, and cannot take them up again for less"))
    };
    let other = |flag: &str, differs: bool| differs.then(|| format!("it was started with another value of --{flag}"));
    let slack = |settings: &Settings| settings.eps_h.unwrap_or(optimize.eps_h);
    let method = |settings: &Settings| settings.method.as_deref().unwrap_or("auto").parse::<bay::Method>().ok();
    match job.kind {
        Kind::Solve => finer("eps-min", old.eps_min, new.eps_min, solve.eps_min).or(finer(
            "eps-max",
            old.eps_max,
            new.eps_max,
            solve.eps_max,
        )),
        Kind::Optimize => finer("rel-eps-f", old.rel_eps_f, new.rel_eps_f, optimize.rel_eps_f)
            .or(finer("abs-eps-f", old.abs_eps_f, new.abs_eps_f, optimize.abs_eps_f))
            .or(other("eps-h", slack(old) != slack(new)))
            .or(other("initial-loup", old.initial_loup != new.initial_loup))
            .or((old.rigor != new.rigor).then(|| "it was started without --rigor".into())),
        Kind::Pareto => other("eps-h", slack(old) != slack(new)),
        Kind::Bay => other("method", method(old) != method(new))
            .or(other("width", old.width != new.width))
            .or(other("destinations", old.destinations != new.destinations)),
    }
}

/// Whether two inputs differ in nothing but their layout and comments.
fn is_same_input(a: &Job, b: &Job) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        highlight(text).into_iter().filter(|token| token.class != Class::Comment).map(|token| &text[token.span])
    }
    let layout = |job: &Job| bay::read(&job.input, job.name.as_deref(), job.settings.height).ok().map(|file| file.bay);
    if a.kind == Kind::Bay { layout(a) == layout(b) } else { words(&a.input).eq(words(&b.input)) }
}
