//! Goes on from a saved run, with the settings that may change laid over its own. Each setting declares a [`Change`].

use boxwise_core::InputError;
use boxwise_core::kind::{Change, Description, Entry, Form, FullRun, Job, RawSettings, Setting, Totals, Values};
use boxwise_state::stored::ResultFile;
use serde_json::Value;

use super::saved::{SavedRun, refusal};
use crate::failure::Failure;

const LEAVE_OUT: &str = "Leave that flag out to go on, or leave -i out to start again.";

/// What a run had done before it was resumed.
pub struct Earlier {
    nodes: u64,
    seconds: f64,
}

impl Earlier {
    pub fn add_to(&self, totals: &mut Totals) {
        totals.seconds += self.seconds;
        let (resumed, nodes) = (ResultFile::RESUMED, self.nodes);
        totals.warnings.push(format!("{resumed} {nodes}: what was proved before that is taken from the saved file."));
    }
}

/// `job` is what the command line asks. It becomes the job that the run then has.
pub fn resume(entry: &Entry, saved: SavedRun, job: &mut Job) -> Result<(Box<dyn FullRun>, Earlier), Failure> {
    let SavedRun { path, job: old, seconds, nodes, checkpoint } = saved;
    let refused = |error: InputError| refusal(&path, &error.message, &error.remedy.unwrap_or_default());
    if job.kind != old.kind {
        let command = &old.kind;
        return Err(refusal(&path, &format!("it is a run of `{command}`"), &format!("Use `boxwise {command} -i`.")));
    }
    let kind = entry.description;
    let (saved_values, given) = (old.settings.values(), job.settings.values());
    let values = overlay(kind, &saved_values, &given, nodes);
    if let Some(cause) = kind.each_setting().find_map(|setting| conflict(kind, setting, &saved_values, &values)) {
        return Err(refusal(&path, &cause, LEAVE_OUT));
    }
    job.settings = RawSettings::of(&values);
    if !entry.is_same_problem(&old, job) {
        let name = old.name.as_ref().map(|name| format!(", from {name}")).unwrap_or_default();
        let remedy = "Leave the input out to go on with the saved one, or leave -i out to solve this one.";
        return Err(refusal(&path, &format!("it is a run of another {}{name}", kind.words.problem), remedy));
    }
    *job = entry.admit(Job { settings: job.settings.clone(), ..old }).map_err(refused)?;

    let mut run = entry.resume(job, false, &mut checkpoint.get().as_bytes()).map_err(refused)?;
    for setting in kind.each_setting().filter(|setting| setting.change == Change::CoarserThanUndecided) {
        if let (None, Some(new)) = (saved_values.get(setting.name), given.get(setting.name).and_then(Value::as_f64)) {
            let widest = run.outcome(0.0).summary().undecided_width;
            if new < widest {
                let flag = setting.flag();
                let cause = format!(
                    "it has left a box {widest:?} wide undecided, and cannot take it up again for a smaller --{flag}"
                );
                return Err(refusal(&path, &cause, LEAVE_OUT));
            }
        }
    }
    let steering = kind.each_setting().filter(|setting| setting.change == Change::Steers);
    for record in steering.filter_map(|setting| given.get(setting.name)?.as_array()).flatten() {
        run.steer(&record.to_string()).map_err(refused)?;
    }
    Ok((run, Earlier { nodes, seconds }))
}

/// The given settings over the saved ones.
fn overlay(kind: &Description, saved: &Values, given: &Values, nodes: u64) -> Values {
    let value = |setting: &Setting| {
        let (saved, new) = (saved.get(setting.name).cloned(), given.get(setting.name).cloned());
        // The saved value would silence the flag that it overrides.
        let saved = saved.filter(|_| setting.overrides.is_none_or(|other| !given.contains_key(other)));
        match setting.change {
            Change::Dropped => new,
            Change::FurtherNodes => Some(new?.as_u64()?.saturating_add(nodes).into()),
            Change::Steers => saved,
            Change::Refused | Change::Free | Change::Coarser(_) | Change::CoarserThanUndecided => new.or(saved),
        }
    };
    kind.each_setting().filter_map(|setting| Some((setting.name.into(), value(setting)?))).collect()
}

/// Why a run cannot go on with its new value of a setting, if it cannot.
fn conflict(kind: &Description, setting: &Setting, saved: &Values, new: &Values) -> Option<String> {
    let (flag, old, new) = (setting.flag(), saved.get(setting.name), new.get(setting.name)?);
    let old_number = old.and_then(Value::as_f64);
    let finer_than = |old: f64| {
        let cause = || format!("it has settled boxes with --{flag} {old:?}, and cannot take them up again for less");
        (new.as_f64()? < old).then(cause)
    };
    match setting.change {
        Change::Coarser(unset) => finer_than(old_number.unwrap_or(unset)),
        // If it was unset, only the resumed run can tell.
        Change::CoarserThanUndecided => finer_than(old_number?),
        Change::Refused if old.map_or_else(|| is_default(kind, setting, new), |old| old == new) => None,
        Change::Refused if matches!(setting.form, Form::Switch) => Some(format!("it was started without --{flag}")),
        Change::Refused => Some(format!("it was started with another value of --{flag}")),
        Change::Free | Change::Dropped | Change::FurtherNodes | Change::Steers => None,
    }
}

/// Whether a value only spells out what holds when the setting is left out.
fn is_default(kind: &Description, setting: &Setting, value: &Value) -> bool {
    kind.default_of(setting).is_some_and(|default| match value {
        Value::String(text) => text == default,
        _ => value.as_f64().is_some_and(|number| default.parse() == Ok(number)),
    })
}
