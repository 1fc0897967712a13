//! The names that every model knows.

use crate::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Pi,
    Infinity,
    Unary(Unary),
    /// `min` and `max` take further arguments too.
    Binary(Binary),
    /// The logarithm to this base.
    Log(u8),
    Cbrt,
    Mod,
    Chi,
    Diff,
    Inf,
    Mid,
    Sup,
    Cross,
    Trace,
    Integer,
    /// `sum` or `prod` of a vector. With a counter they have a syntax of their own.
    Fold(Binary),
}

pub const BUILTINS: [(&str, Builtin); 46] = [
    ("pi", Builtin::Pi),
    ("π", Builtin::Pi),
    ("oo", Builtin::Infinity),
    ("∞", Builtin::Infinity),
    ("sqrt", Builtin::Unary(Unary::Sqrt)),
    ("sqr", Builtin::Unary(Unary::Sqr)),
    ("exp", Builtin::Unary(Unary::Exp)),
    ("ln", Builtin::Unary(Unary::Ln)),
    ("log", Builtin::Unary(Unary::Ln)),
    ("abs", Builtin::Unary(Unary::Abs)),
    ("sin", Builtin::Unary(Unary::Sin)),
    ("cos", Builtin::Unary(Unary::Cos)),
    ("tan", Builtin::Unary(Unary::Tan)),
    ("sign", Builtin::Unary(Unary::Sign)),
    ("floor", Builtin::Unary(Unary::Floor)),
    ("ceil", Builtin::Unary(Unary::Ceil)),
    ("asin", Builtin::Unary(Unary::Asin)),
    ("acos", Builtin::Unary(Unary::Acos)),
    ("atan", Builtin::Unary(Unary::Atan)),
    ("sinh", Builtin::Unary(Unary::Sinh)),
    ("cosh", Builtin::Unary(Unary::Cosh)),
    ("tanh", Builtin::Unary(Unary::Tanh)),
    ("asinh", Builtin::Unary(Unary::Asinh)),
    ("acosh", Builtin::Unary(Unary::Acosh)),
    ("atanh", Builtin::Unary(Unary::Atanh)),
    ("sinc", Builtin::Unary(Unary::Sinc)),
    ("atanhc", Builtin::Unary(Unary::Atanhc)),
    ("atanhccc", Builtin::Unary(Unary::Atanhccc)),
    ("pow", Builtin::Binary(Binary::Pow)),
    ("atan2", Builtin::Binary(Binary::Atan2)),
    ("min", Builtin::Binary(Binary::Min)),
    ("max", Builtin::Binary(Binary::Max)),
    ("chi", Builtin::Chi),
    ("diff", Builtin::Diff),
    ("inf", Builtin::Inf),
    ("mid", Builtin::Mid),
    ("sup", Builtin::Sup),
    ("cross", Builtin::Cross),
    ("trace", Builtin::Trace),
    ("integer", Builtin::Integer),
    ("sum", Builtin::Fold(Binary::Add)),
    ("prod", Builtin::Fold(Binary::Mul)),
    ("log10", Builtin::Log(10)),
    ("log2", Builtin::Log(2)),
    ("cbrt", Builtin::Cbrt),
    ("mod", Builtin::Mod),
];

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        BUILTINS.iter().find(|(known, _)| *known == name).map(|&(_, builtin)| builtin)
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Self::Pi | Self::Infinity)
    }

    /// Its first name in the table.
    pub fn name(self) -> &'static str {
        BUILTINS.iter().find(|(_, known)| *known == self).map_or("", |(name, _)| name)
    }
}

/// What to write for a name that other languages have and this one lacks.
pub fn advice(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "e" => "write exp(1) for Euler's number, and exp(x) for e^x",
        "inf" | "infinity" | "infty" => "infinity is written oo",
        "lg" => "the logarithms are ln, log2 and log10",
        "sine" => "did you mean `sin`?",
        "cosine" => "did you mean `cos`?",
        "sgn" => "did you mean `sign`?",
        "cot" => "write (cos(x)/sin(x))",
        "sec" => "write (1/cos(x))",
        "csc" => "write (1/sin(x))",
        "arcsin" => "did you mean `asin`?",
        "arccos" => "did you mean `acos`?",
        "arctan" => "did you mean `atan`?",
        "power" => "did you mean `pow`?",
        "round" => "floor(x+0.5) rounds, with halves going up",
        "dot" => "the dot product of two columns is u'*v",
        "norm" => "the length of a column is sqrt(v'*v)",
        "if" => "chi(c,a,b) is a where c <= 0, and b elsewhere",
        _ => return None,
    })
}
