//! Numbers as tables write them.

/// What some country groups thousands with.
pub(super) const GROUP_MARKS: &[char] = &[',', '.', ' ', '\'', '\u{a0}', '\u{202f}'];

/// Accepts a decimal point or comma, a typeset minus, and Fortran's D for the exponent.
pub(crate) fn parse(cell: &str) -> Option<f64> {
    // This also keeps out "inf" and "NaN", which Rust would take.
    if !cell.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    cell.parse().ok().or_else(|| {
        let plain = |c| match c {
            ',' => '.',
            '−' => '-',
            'D' | 'd' => 'e',
            other => other,
        };
        cell.chars().map(plain).collect::<String>().parse().ok()
    })
}

pub(crate) fn is_number(cell: &str) -> bool {
    parse(cell).is_some()
}

/// A number, or what is left of one: it starts like a number or stands for a missing one.
pub(super) fn is_number_like(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['-', '+', '−', '.', '(', '"']).to_lowercase();
    bare.starts_with(|c: char| c.is_ascii_digit() || c == '#' || c == '?' || c == '*')
        || ["", "nan", "inf", "infinity", "na", "n/a", "null", "none"].contains(&bare.as_str())
}

/// Whether the digits are grouped in thousands by one of `marks`, as in 1,234 or 12 345,6.
pub(super) fn is_grouped(cell: &str, marks: &[char]) -> bool {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mut groups = cell.trim_start_matches(['-', '+', '−']).split(marks);
    let first = groups.next().unwrap_or_default();
    let leads = (1..=3).contains(&first.len()) && digits(first) == first.len();
    let follows = |group: &str| {
        digits(group) == 3 && group.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',')
    };
    leads && !first.starts_with('0') && groups.next().is_some_and(follows)
}

/// Whether a cell is how MATLAB, NumPy, GMT or R write "not a number".
pub(crate) fn is_nan(cell: &str) -> bool {
    ["nan", "-nan", "na"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}
