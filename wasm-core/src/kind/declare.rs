//! [`declare_settings!`](crate::declare_settings): one declaration gives the struct that a solver reads, and
//! the list that drivers read.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Form, Group};
use crate::InputError;

/// A struct that [`declare_settings!`](crate::declare_settings) has declared.
pub trait Declared: Serialize + DeserializeOwned {
    /// Every setting, by group.
    const GROUPS: &'static [Group];

    /// Refuses the first of this kind's settings that breaks its rule.
    fn check(&self, kind: &str) -> Result<(), InputError>;

    /// `timeout`, `max_nodes` and `threads`, which a driver needs to pace a run.
    fn effort(&self) -> (Option<f64>, Option<u64>, Option<usize>);
}

/// A type that a setting can have.
pub trait SettingType {
    /// Its shape in JSON and on the command line.
    const FORM: Form;

    /// What a [`Rule`](super::Rule) checks.
    fn number(&self) -> Option<f64> {
        None
    }
}

macro_rules! numbers {
    ($($type:ty: $form:ident),*) => {$(
        impl SettingType for $type {
            const FORM: Form = Form::$form;

            fn number(&self) -> Option<f64> {
                Some(*self as f64)
            }
        }
    )*};
}

numbers!(f64: Number, u64: Whole, usize: Whole);

impl SettingType for bool {
    const FORM: Form = Form::Switch;
}

impl SettingType for String {
    const FORM: Form = Form::Text;
}

impl SettingType for Vec<String> {
    const FORM: Form = Form::Names;
}

/// Declares a solver's settings, as a struct whose fields are all optional and are left out of JSON when unset.
///
/// A field's doc comment is its help, and the calls in its braces are methods of [`Setting`](crate::kind::Setting).
/// The limits that every kind has, from `timeout` to `random_seed`, are added in front.
///
/// ```
/// use boxwise_core::kind::{Declared, Rule};
///
/// boxwise_core::declare_settings! {
///     /// How to fill a knapsack.
///     pub struct Settings;
///
///     "Knapsacks" for ["knapsack"] {
///         /// The weight that it can carry.
///         capacity: u64 { value("KG"), default("10"), rule(Rule::Positive) }
///     }
/// }
///
/// assert!(Settings { capacity: Some(0), ..Settings::default() }.check("knapsack").is_err());
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! declare_settings {
    ($(#[$about:meta])* $visibility:vis struct $struct:ident; $($groups:tt)*) => {
        $crate::declare_settings! {
            @with_effort $(#[$about])* $visibility struct $struct;

            "Effort" for [] {
                /// Stop after this much solving, with the answer so far.
                timeout: f64 {
                    value("SECONDS"), short('t'), rule($crate::kind::Rule::Positive),
                    infinity($crate::kind::Infinity::Largest), on_resume($crate::kind::Change::Dropped)
                }
                /// Stop after this many nodes.
                max_nodes: u64 { value("N"), on_resume($crate::kind::Change::FurtherNodes) }
                /// Stop when open nodes and kept boxes take this many megabytes.
                max_memory: u64 {
                    value("MB"), rule($crate::kind::Rule::Positive), on_resume($crate::kind::Change::Dropped)
                }
                /// Search on this many threads. With one, as in the browser, a job gives the same bits every time.
                threads: usize {
                    value("N"), default("1"), rule($crate::kind::Rule::Threads), on_resume($crate::kind::Change::Free)
                }
                /// Seed every random choice.
                random_seed: u64 { value("N"), default("1"), on_resume($crate::kind::Change::Free) }
            }
            $($groups)*
        }
    };
    (
        @with_effort $(#[$about:meta])* $visibility:vis struct $struct:ident;
        $($heading:literal for $kinds:tt {
            $($(#[doc = $help:literal])+ $name:ident: $type:ty { $($method:ident($argument:expr)),* $(,)? })*
        })*
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug, Default, PartialEq, ::serde::Serialize, ::serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        $visibility struct $struct {
            $($(
                $(#[doc = $help])+
                #[serde(skip_serializing_if = "Option::is_none")]
                pub $name: Option<$type>,
            )*)*
        }

        impl $crate::kind::Declared for $struct {
            const GROUPS: &'static [$crate::kind::Group] = &[$($crate::kind::Group {
                heading: $heading,
                kinds: &$kinds,
                settings: &[
                    $($crate::declare_settings!(@setting $name, $type, [$($help)+] $($method($argument))*)),*
                ],
            }),*];

            fn check(&self, kind: &str) -> Result<(), $crate::InputError> {
                $(if $crate::kind::Group::includes(&$kinds, kind) {$(
                    // Picked out at compile time, so that the browser's download carries the rules without the help.
                    let rule = const {
                        $crate::declare_settings!(@setting $name, $type, [""] $($method($argument))*).rule
                    };
                    let value = self.$name.as_ref().and_then($crate::kind::SettingType::number);
                    if let Some((rule, value)) = rule.zip(value) {
                        rule.check(stringify!($name), value)?;
                    }
                )*})*
                Ok(())
            }

            fn effort(&self) -> (Option<f64>, Option<u64>, Option<usize>) {
                (self.timeout, self.max_nodes, self.threads)
            }
        }
    };
    (@setting $name:ident, $type:ty, [$($help:literal)+] $($method:ident($argument:expr))*) => {
        $crate::kind::Setting::new(stringify!($name), concat!($($help),+), <$type as $crate::kind::SettingType>::FORM)
            $(.$method($argument))*
    };
}
