//! The page's names for the settings that the solver's warnings mention by their flags.

/// The label of `eps_min`.
pub const EPS_MIN: &str = "Smallest box width";
/// The label of `eps_h`.
pub const EPS_H: &str = "Slack in equations";
/// The label of `rel_eps_f`.
pub const REL_EPS_F: &str = "Relative gap";
/// The label of `abs_eps_f`.
pub const ABS_EPS_F: &str = "Absolute gap";
/// The label of `initial_loup`.
pub const INITIAL_LOUP: &str = "Known cost";
/// The label of `rigor`.
pub const RIGOR: &str = "Exact equations";

const BY_FLAG: [(&str, &str); 6] = [
    ("eps-min", EPS_MIN),
    ("eps-h", EPS_H),
    ("rel-eps-f", REL_EPS_F),
    ("abs-eps-f", ABS_EPS_F),
    ("initial-loup", INITIAL_LOUP),
    ("rigor", RIGOR),
];

/// A warning with each flag replaced by the label of its field. Code, which stands between backticks, is left alone.
pub fn relabelled(warning: &str) -> String {
    let is_separator = |c: char| !c.is_alphanumeric() && !"-_".contains(c);
    let (mut text, mut is_code) = (String::new(), false);
    for piece in warning.split_inclusive(is_separator) {
        let (word, separator) = piece.split_at(piece.trim_end_matches(is_separator).len());
        match BY_FLAG.iter().find(|(flag, _)| !is_code && *flag == word.trim_start_matches("--")) {
            Some((_, label)) => text += &format!("“{label}”{separator}"),
            None => text += piece,
        }
        is_code ^= separator == "`";
    }
    text
}
