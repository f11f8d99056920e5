//! xcolor's colours, such as `red!30` or `blue!50!black`, for SVG.

const NAMED: [(&str, [f64; 3]); 19] = [
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("black", [0.0, 0.0, 0.0]),
    ("white", [1.0, 1.0, 1.0]),
    ("gray", [0.5, 0.5, 0.5]),
    ("darkgray", [0.25, 0.25, 0.25]),
    ("lightgray", [0.75, 0.75, 0.75]),
    ("brown", [0.75, 0.5, 0.25]),
    ("lime", [0.75, 1.0, 0.0]),
    ("olive", [0.5, 0.5, 0.0]),
    ("orange", [1.0, 0.5, 0.0]),
    ("pink", [1.0, 0.75, 0.75]),
    ("purple", [0.75, 0.0, 0.25]),
    ("teal", [0.0, 0.5, 0.5]),
    ("violet", [0.5, 0.0, 0.5]),
];

/// The colour as `#rrggbb`. One that only the document defines is grey.
pub fn css(expression: &str) -> String {
    let [r, g, b] = mixed(expression).unwrap_or([0.5; 3]).map(|part| (part * 255.0).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

pub fn is_known(expression: &str) -> bool {
    mixed(expression).is_some()
}

fn mixed(expression: &str) -> Option<[f64; 3]> {
    let named = |name: &str| NAMED.iter().find(|known| known.0 == name).map(|known| known.1);
    let mut parts = expression.split('!').map(str::trim);
    let mut colour = named(parts.next()?)?;
    while let Some(percent) = parts.next() {
        let (share, other) =
            (percent.parse::<f64>().ok()? / 100.0, named(parts.next().unwrap_or("white"))?);
        colour = std::array::from_fn(|i| share * colour[i] + (1.0 - share) * other[i]);
    }
    Some(colour)
}
