//! The API's description. Routes and their bodies are described where they are handled, and jobs and outcomes here,
//! from the table of kinds.

use axum::Json;
use axum::extract::State;
use boxwise_core::kind::schema::{self, bound, choice, list, typed};
use boxwise_core::kind::{Change, Description, Form, Table, Values};
use serde_json::{Value, json};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{OpenApi, PartialSchema, ToSchema};

use super::{Problem, Shared, events, links, runs};

#[derive(OpenApi)]
#[openapi(
    info(title = "Boxwise", description = "Rigorous runs and shared links. Ids are secrets: nothing lists them."),
    paths(
        runs::submit,
        runs::show,
        runs::cancel,
        runs::status,
        runs::control,
        events::stream,
        links::share,
        links::show,
        super::limits,
        super::health
    ),
    components(schemas(Problem))
)]
struct Api;

pub async fn document(State(app): Shared) -> Json<utoipa::openapi::OpenApi> {
    let mut api = Api::openapi();
    let components = api.components.get_or_insert_default();
    components.add_security_scheme("token", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    let table = app.table;
    for (name, schema) in [
        (Kind::name(), kind(table)),
        (Job::name(), job(table)),
        (Steering::name(), steering(table)),
        (Outcome::name(), outcome(table)),
    ] {
        components.schemas.insert(name.into(), serde_json::from_value(schema).expect("a valid schema"));
    }
    Json(api)
}

/// Declares a type that stands for the core's type of the same name.
macro_rules! schema {
    ($name:ident, $schema:expr) => {
        pub struct $name;

        impl ToSchema for $name {}

        impl PartialSchema for $name {
            fn schema() -> RefOr<Schema> {
                serde_json::from_value($schema).expect("a valid schema")
            }
        }
    };
}

// The table is not known at compile time, so `document` fills these in.
schema!(Kind, json!({"type": "string"}));
schema!(Job, json!({"type": "object"}));
schema!(Steering, json!({"type": "object"}));
schema!(Outcome, json!({"type": "object"}));

fn kind(table: Table) -> Value {
    choice(&Vec::from_iter(table.descriptions().map(|kind| kind.name)))
}

/// A schema that admits what any of these does.
fn any_of(schemas: impl IntoIterator<Item = Value>) -> Value {
    let mut distinct = Vec::new();
    for schema in schemas {
        if !distinct.contains(&schema) {
            distinct.push(schema);
        }
    }
    if let [only] = &distinct[..] { only.clone() } else { json!({"anyOf": distinct}) }
}

/// Each text that `of` gives for some kinds, after those kinds' names unless it holds for all.
fn by_kind(table: Table, of: impl Fn(&Description) -> Option<String>) -> String {
    let mut texts: Vec<(String, Vec<&str>)> = Vec::new();
    for (name, text) in table.descriptions().filter_map(|kind| Some((kind.name, of(kind)?))) {
        match texts.iter_mut().find(|(known, _)| *known == text) {
            Some((_, names)) => names.push(name),
            None => texts.push((text, vec![name])),
        }
    }
    let line = |(text, names): (String, Vec<&str>)| match names.len() == table.0.len() {
        true => text,
        false => format!("{}: {text}", names.join(", ")),
    };
    texts.into_iter().map(line).collect::<Vec<_>>().join(". ")
}

fn job(table: Table) -> Value {
    let mut settings = Values::new();
    for name in table.descriptions().flat_map(Description::each_setting).map(|setting| setting.name) {
        let declared = |kind: &Description| kind.each_setting().find(|setting| setting.name == name);
        let mut description = by_kind(table, |kind| Some(declared(kind)?.help.into()));
        let defaults: Vec<_> = table.descriptions().filter_map(|kind| Some(kind.default_of(declared(kind)?))).collect();
        match defaults[0] {
            _ if defaults.iter().any(|default| *default != defaults[0]) => {
                description += &format!(" ({})", by_kind(table, |kind| Some(kind.default_of(declared(kind)?)?.into())));
            }
            Some(default) => description += &format!(" ({default})"),
            None => {}
        }
        let shapes = table.descriptions().filter_map(|kind| {
            let mut shape = schema::setting(declared(kind)?, kind.name);
            shape["description"] = description.clone().into();
            Some(shape)
        });
        settings.insert(name.into(), any_of(shapes));
    }
    json!({"type": "object", "required": ["kind", "input"], "additionalProperties": false, "properties": {
        "kind": kind(table),
        "input": typed("string", &by_kind(table, |kind| Some(kind.words.input.into()))),
        "name": typed("string", "The name of the file that the input came from"),
        "settings": {"type": "object", "properties": settings, "additionalProperties": false},
    }})
}

/// A run is steered with one more record of a setting that steers.
fn steering(table: Table) -> Value {
    any_of(table.descriptions().flat_map(|kind| {
        kind.each_setting().filter_map(move |setting| match (setting.change, setting.form) {
            (Change::Steers, Form::Records(fields)) => Some(schema::record(fields, kind.name)),
            _ => None,
        })
    }))
}

fn outcome(table: Table) -> Value {
    let answers: Vec<Value> = table.0.iter().map(|entry| entry.answer_schema()).collect();
    let mut statuses: Vec<&str> = Vec::new();
    for status in answers.iter().filter_map(|answer| answer["status"]["enum"].as_array()).flatten() {
        statuses.extend(status.as_str().filter(|status| !statuses.contains(status)));
    }
    let mut properties = json!({
        "kind": kind(table),
        "status": choice(&statuses),
        "nodes": typed("integer", "Nodes explored"),
        "seconds": typed("number", "Time spent solving"),
        "engine": typed("string", "The version that gave this answer"),
        "warnings": list(json!({"type": "string"}), "What to know about the input or the answer"),
        "operators": list(json!({"type": "object", "properties": {
            "role": choice(&["contractor", "bisector", "bounder"]),
            "name": typed("string", "As the settings name it"),
            "calls": typed("integer", "How often it ran"),
            "work": typed("integer", "Its arithmetic, roughly in multiplications"),
            "paid": typed("integer", "Calls that took a tenth off a range, emptied the box or found a better point"),
            "emptied": typed("integer", "Calls that emptied the box"),
            "skipped": typed("integer", "The times that the schedule passed it over"),
        }}), "What each operator of an interval search has cost and achieved"),
    });
    for field in answers.iter().filter_map(Value::as_object).flat_map(Values::keys).filter(|field| *field != "status") {
        properties[field] = any_of(answers.iter().filter_map(|answer| answer.get(field).cloned()));
    }
    json!({"type": "object", "required": ["kind", "status", "nodes", "seconds", "engine", "warnings"], "properties": properties})
}

schema!(
    Progress,
    json!({"type": "object", "required": ["nodes", "open", "found", "lower", "upper"], "properties": {
        "nodes": typed("integer", "Nodes explored"),
        "open": typed("integer", "Nodes waiting"),
        "found": typed("integer", "Boxes in a system's answer"),
        "lower": bound(),
        "upper": bound(),
    }})
);

schema!(
    InputError,
    json!({"type": "object", "required": ["message"], "properties": {
        "message": typed("string", "The cause"),
        "remedy": typed("string", "What to do about it"),
        "place": {"type": "object", "required": ["line", "column", "length"], "properties": {
            "line": typed("integer", "Counted from 1"),
            "column": typed("integer", "In characters, counted from 1"),
            "length": typed("integer", "In characters"),
        }},
    }})
);
