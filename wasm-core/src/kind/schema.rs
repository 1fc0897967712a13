//! Pieces of JSON Schema, from which a kind describes its answer and the server its API.

use serde_json::{Value, json};

use super::{Form, Setting};

/// A value of a plain type, such as `integer`.
pub fn typed(name: &str, description: &str) -> Value {
    json!({"type": name, "description": description})
}

/// An array.
pub fn list(items: Value, description: &str) -> Value {
    json!({"type": "array", "items": items, "description": description})
}

/// One of these texts.
pub fn choice(names: &[&str]) -> Value {
    json!({"type": "string", "enum": names})
}

/// A float that may be infinite, which JSON can say only as a text.
pub fn bound() -> Value {
    json!({"oneOf": [{"type": "number"}, choice(&["inf", "-inf"])]})
}

/// An array of `[lo, hi]` pairs.
pub fn intervals(description: &str) -> Value {
    list(json!({"type": "array", "items": bound(), "minItems": 2, "maxItems": 2}), description)
}

/// An object with these fields and no others.
pub fn record(fields: &[Setting], kind: &str) -> Value {
    let properties = fields.iter().map(|field| (field.name, setting(field, kind)));
    json!({"type": "object", "properties": Value::from_iter(properties), "additionalProperties": false})
}

/// A setting's value, for the kind of this name.
pub fn setting(setting: &Setting, kind: &str) -> Value {
    let help = setting.help;
    match setting.form {
        Form::Switch => typed("boolean", help),
        Form::Whole => typed("integer", help),
        Form::Number => typed("number", help),
        Form::Text | Form::File => typed("string", help),
        Form::Keyword => {
            let names = setting.choices.iter().flat_map(|choices| choices(kind)).map(|choice| choice.name);
            json!({"type": "string", "enum": Value::from_iter(names), "description": help})
        }
        Form::Names => list(json!({"type": "string"}), help),
        Form::Numbers => list(json!({"type": "number"}), help),
        Form::Ranges => intervals(help),
        Form::Records(fields) => list(record(fields, kind), help),
    }
}
