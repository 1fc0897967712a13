//! Flags from declared settings, and settings from the flags that were given.

use std::path::Path;

use boxwise_core::Interval;
use boxwise_core::kind::{Choice, Description, Form, Infinity, Rule, Setting, Values};
use clap::{Arg, ArgAction, ArgMatches};
use serde_json::{Value, json};

use super::input;
use crate::failure::Failure;

/// The width of the column of names in a list of choices.
const NAME_COLUMN: usize = 14;

/// A flag for each setting of these kinds. One that several of them have is listed once.
pub fn of(kinds: &[&'static Description]) -> Vec<Arg> {
    let mut flags: Vec<Arg> = Vec::new();
    for group in kinds.iter().flat_map(|kind| kind.groups()) {
        for setting in group.settings.iter().flat_map(Setting::flags) {
            if flags.iter().all(|known| known.get_id() != setting.name) {
                flags.push(flag(setting, kinds).help_heading(group.heading));
            }
        }
    }
    flags
}

fn flag(setting: &'static Setting, kinds: &[&'static Description]) -> Arg {
    let default = if let [kind] = kinds { kind.default_of(setting) } else { setting.default };
    let commas = if matches!(setting.form, Form::Names) { ", with commas between" } else { "" };
    let default = default.map(|default| format!(" [default: {default}]")).unwrap_or_default();
    let help = format!("{}{commas}{default}", setting.help);
    let choices = choices(setting.name, kinds);
    let long_help = choices.iter().fold(help.clone(), |text, Choice { name, description, .. }| {
        let description = description.replace('\n', &format!("\n{:1$}", "", NAME_COLUMN + 5));
        format!("{text}\n  {name:<NAME_COLUMN$} {description}")
    });
    let flag = Arg::new(setting.name).long(setting.flag()).short(setting.short).help(help);
    let flag = if choices.is_empty() { flag } else { flag.long_help(long_help) };
    if matches!(setting.form, Form::Switch) {
        return flag.action(ArgAction::SetTrue);
    }
    let names: Vec<&str> = choices.iter().map(|choice| choice.name).collect();
    // A vector may also be given an entry at a time, by repeating its flag.
    let is_vector = matches!(setting.form, Form::Numbers | Form::Ranges);
    flag.value_name(setting.placeholder)
        .action(if is_vector { ArgAction::Append } else { ArgAction::Set })
        .allow_hyphen_values(is_vector || matches!(setting.form, Form::Number))
        .allow_negative_numbers(true)
        .value_parser(move |text: &str| parse(setting, text, &names))
}

/// What any of these kinds admits for the setting of this name.
pub fn choices(name: &str, kinds: &[&'static Description]) -> Vec<Choice> {
    let mut all: Vec<Choice> = Vec::new();
    for kind in kinds {
        let own = kind.each_setting().filter(|setting| setting.name == name).filter_map(|setting| setting.choices);
        for choice in own.flat_map(|choices| choices(kind.name)) {
            if all.iter().all(|known| known.name != choice.name) {
                all.push(choice);
            }
        }
    }
    all
}

/// A flag's value as JSON. Null means that the setting is left out.
fn parse(setting: &Setting, text: &str, choices: &[&str]) -> Result<Value, String> {
    let each = |parse: &dyn Fn(&str) -> Result<Value, String>| text.split(',').map(parse).collect();
    match setting.form {
        Form::Whole => text.parse::<u64>().map(Value::from).map_err(|error| error.to_string()),
        Form::Number => number(setting, text),
        Form::Keyword if !choices.contains(&text) => Err(format!("it must be one of {}", choices.join(", "))),
        Form::Text | Form::Keyword | Form::File => Ok(text.into()),
        Form::Names => Ok(text.split([',', ' ']).filter(|name| !name.is_empty()).collect()),
        Form::Numbers => each(&|text| number(setting, text)),
        Form::Ranges => each(&range),
        Form::Switch | Form::Records(_) => unreachable!("these have no flag that takes a value"),
    }
}

/// A finite number is checked when its run starts. Any other must be dealt with here, as JSON cannot hold it.
fn number(setting: &Setting, text: &str) -> Result<Value, String> {
    let number = text.parse::<f64>().map_err(|error| error.to_string())?;
    let rule = setting.rule.unwrap_or(Rule::Finite);
    // An infinity has its meaning only on the side where the rule admits large numbers.
    let is_admitted = number.is_infinite() && rule.check(setting.name, f64::MAX.copysign(number)).is_ok();
    match setting.infinity {
        _ if number.is_finite() => Ok(number.into()),
        Infinity::Largest if is_admitted => Ok(f64::MAX.copysign(number).into()),
        Infinity::Unset if is_admitted => Ok(Value::Null),
        _ => rule.check(setting.name, number).map(|()| Value::Null).map_err(|error| error.message),
    }
}

fn range(text: &str) -> Result<Value, String> {
    let end = |text: &str, open: f64| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    let ends = text.split_once(':').and_then(|(lo, hi)| end(lo, f64::NEG_INFINITY).zip(end(hi, f64::INFINITY)));
    let ordered = ends.filter(|(lo, hi)| lo < hi).map(|(lo, hi)| json!(Interval::new(lo, hi)));
    ordered.ok_or_else(|| "write a range as LO:HI, with the lower end first; either may be left out".into())
}

/// Lays the flags that were given for this kind's settings over `base`.
pub fn over(mut base: Values, given: &ArgMatches, kind: &Description) -> Result<Values, Failure> {
    for setting in kind.each_setting() {
        match value(setting, given)? {
            Some(Value::Null) => base.remove(setting.name),
            Some(value) => base.insert(setting.name.into(), value),
            None => None,
        };
    }
    Ok(base)
}

fn value(setting: &'static Setting, given: &ArgMatches) -> Result<Option<Value>, Failure> {
    let parsed = || given.get_one::<Value>(setting.name);
    Ok(match setting.form {
        Form::Switch => given.get_flag(setting.name).then_some(true.into()),
        Form::File => {
            parsed().and_then(Value::as_str).map(|path| input::text(Path::new(path))).transpose()?.map(Value::from)
        }
        Form::Numbers | Form::Ranges => {
            let parts = given.get_many::<Value>(setting.name);
            parts.map(|parts| parts.filter_map(Value::as_array).flatten().cloned().collect())
        }
        Form::Records(_) => {
            let mut record = Values::new();
            for field in setting.flags() {
                record.extend(value(field, given)?.map(|value| (field.name.into(), value)));
            }
            (!record.is_empty()).then(|| json!([record]))
        }
        _ => parsed().cloned(),
    })
}

/// Why flags that were not typed as a command line are wrong, without clap's advice on usage.
pub fn cause(error: &clap::Error) -> String {
    error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
}
