//! The strategies that each paper compares. docs/compare.md says where they depart from their sources.

use boxwise_core::{Job, Kind, Settings};

use super::Strategy;
use super::kinds::compared;

/// A paper's experiment.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    /// Its name in the menu.
    pub title: &'static str,
    /// Its source, and what it varies.
    pub about: &'static str,
    kinds: &'static [Kind],
    /// Each strategy's name, and what `apply` is given for it.
    variants: &'static [(&'static str, &'static str)],
    apply: fn(&mut Settings, &str),
}

const SEARCHES: &[Kind] = &[Kind::Solve, Kind::Optimize];

fn list(names: &str) -> Option<Vec<String>> {
    Some(names.split(',').map(str::to_owned).collect())
}

fn lsmear(settings: &mut Settings, bisector: &str) {
    settings.contractors = list("hc4,acid,hybrid");
    settings.bisector = Some(bisector.to_owned());
    settings.select = Some("diving".to_owned());
}

fn before_xtaylor(settings: &mut Settings, contractors: &str) {
    settings.contractors = list(&format!("{contractors},xtaylor"));
}

const SETUPS: &[Setup] = &[
    Setup {
        title: "Hybrid relaxation",
        about: "Araya, Messine, Ninin and Trombettoni, 2024: four polytopes, each after HC4 and ACID.",
        kinds: SEARCHES,
        variants: &[("X-Taylor", "xtaylor"), ("ART", "art"), ("ART, then X-Taylor", "art-xt"), ("Hybrid", "hybrid")],
        apply: |settings, polytope| settings.contractors = list(&format!("hc4,acid,{polytope}")),
    },
    Setup {
        title: "lsmear against its rivals",
        about: "Araya and Neveu, 2018: four ways to pick the variable, with HC4, ACID, the hybrid polytope and diving.",
        kinds: &[Kind::Optimize],
        variants: &[
            ("Largest first", "largest-first"),
            ("SmearSum", "smear-sum"),
            ("SmearSumRel", "smear-sum-rel"),
            ("lsmear", "lsmear"),
        ],
        apply: lsmear,
    },
    Setup {
        title: "lsmear's variants",
        about: "Araya and Neveu, 2018: where the multipliers come from, and where the smear is taken.",
        kinds: &[Kind::Optimize],
        variants: &[
            ("lsmear-MG", "lsmear-mg"),
            ("lsmear-LI", "lsmear-li"),
            ("lsmear-LR", "lsmear-lr"),
            ("lsmear-LRI", "lsmear-lri"),
        ],
        apply: lsmear,
    },
    Setup {
        title: "TEC against its rivals",
        about: "Sans, Coletta and Trombettoni, 2016: HC4 alone, with 3BCID, and with LGT, each before X-Taylor.",
        kinds: SEARCHES,
        variants: &[("HC4", "hc4"), ("3BCID", "hc4,3bcid"), ("LGT", "hc4,lgt")],
        apply: before_xtaylor,
    },
    Setup {
        title: "TEC's variants",
        about: "Sans, Coletta and Trombettoni, 2016: what is made of the small subtree.",
        kinds: &[Kind::Optimize],
        variants: &[("TEC", "hc4,tec"), ("TEC-UB", "hc4,tec-ub"), ("Graham-TEC", "hc4,graham-tec"), ("LGT", "hc4,lgt")],
        apply: before_xtaylor,
    },
    Setup {
        title: "Adaptive filtering",
        about: "Araya, Soto and Crawford, 2015: when 3BCID and the polytope run. Each tree's menu shows where they did.",
        kinds: SEARCHES,
        variants: &[("Every node", "every"), ("H1", "h1"), ("H2", "h2"), ("Adaptive", "adaptive")],
        apply: |settings, schedule| {
            settings.contractors = list("hc4,3bcid,xtaylor");
            settings.schedule = Some(schedule.to_owned());
        },
    },
    Setup {
        title: "Preconditioning",
        about: "Reyes and Araya: four preconditioners, here applied to the model's sums after HC4.",
        kinds: SEARCHES,
        variants: &[
            ("Gauss max", "gauss-max"),
            ("Gauss max-diam", "gauss-max-diam"),
            ("LP min-size", "lp-min-size"),
            ("LP opt", "lp-opt"),
        ],
        apply: |settings, method| settings.contractors = list(&format!("hc4,precondition:method={method}")),
    },
    Setup {
        title: "Enclosures",
        about: "Araya, Reyes and Figueroa: four enclosures of a function's range, here the only way to discard a box.",
        kinds: SEARCHES,
        variants: &[("Natural", "natural"), ("Monotonic", "monotonic"), ("f_G", "fg"), ("f_G, hulled", "fg-hull")],
        apply: |settings, form| settings.contractors = list(&format!("enclosure:form={form}")),
    },
    Setup {
        title: "FRG and its beams",
        about: "The fill-and-reduce algorithm without and with its advanced features, and the two beams that it guides.",
        kinds: &[Kind::Bay],
        variants: &[("FRG⁻", "frg-minus"), ("FRG", "frg"), ("BSs-FRG", "beam-single"), ("BS*-FRG", "beam")],
        apply: |settings, method| settings.method = Some(method.to_owned()),
    },
];

/// The set-ups for a kind of job.
pub fn setups(kind: Kind) -> Vec<&'static Setup> {
    SETUPS.iter().filter(|setup| setup.kinds.contains(&kind)).collect()
}

/// The same settings, without those that belong to one run and would make a race unfair.
pub(super) fn portable(settings: &Settings) -> Settings {
    Settings { timeout: None, threads: None, steering: None, ..settings.clone() }
}

/// The same precision and limits, with every choice of method left to the solver.
pub(super) fn automatic(settings: &Settings) -> Settings {
    Settings {
        contractors: None,
        bounders: None,
        bisector: None,
        select: None,
        schedule: None,
        cy: None,
        ub: None,
        method: None,
        width: None,
        destinations: None,
        ..settings.clone()
    }
}

impl Setup {
    /// Its strategies, at a problem's own precision.
    pub fn strategies(&self, problem: &Job) -> Vec<Strategy> {
        let shared = automatic(&portable(&problem.settings));
        let strategy = |&(name, variant): &(&str, &str)| {
            let mut settings = shared.clone();
            (self.apply)(&mut settings, variant);
            (compared(problem.kind).as_in_papers)(&mut settings);
            Strategy { name: name.to_owned(), settings }
        };
        self.variants.iter().map(strategy).collect()
    }
}
