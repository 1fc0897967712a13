//! The flags of ibexmop that Boxwise spells otherwise, as settings.

use std::ffi::OsString;
use std::path::Path;

use boxwise_core::kind::Values;
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{Interval, model};
use clap::Args;

use crate::failure::Failure;

/// Each of ibexmop's names, with our operator.
const ORDERS: [(&str, Option<&str>); 4] = [
    ("NDSdist", Some("min-lb")),
    ("weighted_sum", Some("weighted-sum")),
    ("OC3", Some("sum")),
    ("OC4", Some("volume")),
];
const FILTERS: [(&str, Option<&str>); 3] = [("hc4", None), ("acidhc4", Some("acid")), ("3bcidhc4", Some("3bcid"))];
const RELAXATIONS: [(&str, Option<&str>); 4] =
    [("no", None), ("xn", Some("xtaylor")), ("art", Some("art")), ("compo", Some("hybrid"))];
const BISECTORS: [(&str, Option<&str>); 6] = [
    ("roundrobin", Some("round-robin")),
    ("largestfirst", Some("largest-first")),
    ("smearsum", Some("smear-sum")),
    ("smearmax", Some("smear-max")),
    ("smearsumrel", Some("smear-sum-rel")),
    ("smearmaxrel", None),
];

#[derive(Args)]
#[command(next_help_heading = "As ibexmop spells them")]
pub struct MopFlags {
    /// Sets --eps to this share of the widest objective's range, as plain interval evaluation gives it
    #[arg(long = "eps_r", value_name = "SHARE", allow_hyphen_values = true)]
    eps_r: Option<f64>,
    /// HC4 and what follows it [default with --linear-relax: acidhc4]
    #[arg(short, value_name = "NAME", value_parser = FILTERS.map(|(name, _)| name), conflicts_with = "contractors")]
    filter: Option<String>,
    /// The relaxation that follows those [default with -f: compo]
    #[arg(long, value_name = "NAME", value_parser = RELAXATIONS.map(|(name, _)| name), conflicts_with = "contractors")]
    linear_relax: Option<String>,
    /// The bisector
    #[arg(short = 'b', value_name = "NAME", value_parser = BISECTORS.map(|(name, _)| name), conflicts_with = "bisector")]
    splitter: Option<String>,
    /// --cy cut
    #[arg(long, conflicts_with = "cy")]
    cy_contract: bool,
    /// --cy full
    #[arg(long, conflicts_with = "cy")]
    cy_contract_full: bool,
}

/// `-s` lists the points here, and takes an order in ibexmop. Before the name of an order it becomes `--select`.
pub fn respell_order(arguments: &mut [OsString]) {
    for at in 0..arguments.len() {
        let is_order = |word: &OsString| ORDERS.iter().any(|(order, _)| word == order) && !Path::new(word).exists();
        if arguments[at] == "-s" && arguments.get(at + 1).is_some_and(is_order) {
            arguments[at] = "--select".into();
        } else if let Some((order, _)) = ORDERS.iter().find(|(order, _)| arguments[at] == *format!("-s{order}")) {
            arguments[at] = format!("--select={order}").into();
        }
    }
}

impl MopFlags {
    pub fn over(self, mut settings: Values, input: &str) -> Result<Values, Failure> {
        let ours = |table: &[(&str, Option<&str>)], given: &str| {
            table.iter().find(|(name, _)| *name == given).and_then(|(_, own)| own.map(String::from))
        };
        if let Some(order) = settings.get("select").and_then(|order| ours(&ORDERS, order.as_str()?)) {
            settings.insert("select".into(), order.into());
        }
        if self.filter.is_some() || self.linear_relax.is_some() {
            let shaving = ours(&FILTERS, self.filter.as_deref().unwrap_or("acidhc4"));
            let relaxation = ours(&RELAXATIONS, self.linear_relax.as_deref().unwrap_or("compo"));
            let contractors = [Some("hc4".into()), shaving, relaxation].into_iter().flatten();
            settings.insert("contractors".into(), contractors.collect());
        }
        if let Some(name) = &self.splitter {
            let lacking = format!("Boxwise does not have Ibex's -b {name}\nhelp: Use -b smearsumrel or -b smearmax.");
            settings.insert("bisector".into(), ours(&BISECTORS, name).ok_or(Failure::Input(lacking))?.into());
        }
        if self.cy_contract || self.cy_contract_full {
            settings.insert("cy".into(), if self.cy_contract_full { "full" } else { "cut" }.into());
        }
        // A model that cannot be read is refused when its run starts.
        if let Some((share, range)) = self.eps_r.and_then(|share| Some((share, widest_range(input)?))) {
            if !(share * range > 0.0 && (share * range).is_finite()) {
                return Err(Failure::Input(format!(
                    "--eps_r {share} gives no precision, as the widest objective's range is {range} wide\nhelp: Use \
                     --eps-rel, a share of the front's own extent, or --eps."
                )));
            }
            settings.insert("eps".into(), (share * range).into());
        }
        Ok(settings)
    }
}

fn widest_range(input: &str) -> Option<f64> {
    let model = Objectives::of(&model::parse(input).ok()?).ok()?.model;
    let domain: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
    model.objectives.iter().map(|own| model.graph.enclose(own.expression, &domain).width()).reduce(f64::max)
}
