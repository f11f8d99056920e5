//! Lists of TikZ options: looking up a key, and adapting a highlight to a name that has to stay
//! legible on it.

/// Black text can be read on these colours of xcolor at their full strength.
const LIGHT: [&str; 8] = ["none", "white", "yellow", "lime", "green", "cyan", "pink", "lightgray"];
/// Black text can be read on any colour that is mixed with white down to this percentage.
const STRONGEST: f64 = 45.0;
/// The percentage of a darker colour that is left when it is made pale.
const PALE: u8 = 22;

/// The last value that a style gives to `key`.
pub fn option<'a>(style: &'a [String], key: &str) -> Option<&'a str> {
    style.iter().rev().find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}

/// These TikZ options with a dark fill made pale, and framed in that colour. A style without a
/// fill gets a frame too, since a name has no outline on which it could show.
pub fn for_name(style: &[String]) -> Vec<String> {
    let (fill, mut options) = (option(style, "fill"), style.to_vec());
    let frame = match fill {
        Some(fill) if is_light(fill) => None,
        Some(fill) => {
            options.retain(|own| !own.starts_with("fill="));
            options.push(format!("fill={}", paled(fill)));
            Some(format!("draw={fill}"))
        }
        None => Some("draw".into()),
    };
    frame.filter(|_| option(style, "draw").is_none()).into_iter().chain(options).collect()
}

/// The colour and the percentage, if the expression ends by mixing with white.
fn thinned(colour: &str) -> Option<(&str, f64)> {
    let (full, percent) = colour.strip_suffix("!white").unwrap_or(colour).rsplit_once('!')?;
    Some((full, percent.trim().parse().ok()?))
}

fn is_light(colour: &str) -> bool {
    let (full, percent) = thinned(colour).unwrap_or((colour, 100.0));
    percent <= STRONGEST || LIGHT.contains(&full)
}

fn paled(colour: &str) -> String {
    format!("{}!{PALE}", thinned(colour).map_or(colour, |(full, _)| full))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_dark_fills_are_made_pale() {
        for (style, expected) in [
            ("fill=black", "draw=black, fill=black!22"),
            ("fill=blue!80", "draw=blue!80, fill=blue!22"),
            ("fill=red!50!black", "draw=red!50!black, fill=red!50!black!22"),
            ("draw=red, fill=ours", "draw=red, fill=ours!22"),
            ("fill=blue!30", "fill=blue!30"),
            ("fill=ours!10!white", "fill=ours!10!white"),
            ("fill=yellow", "fill=yellow"),
            ("red, thick", "draw, red, thick"),
        ] {
            let options: Vec<String> = style.split(", ").map(String::from).collect();
            assert_eq!(super::for_name(&options).join(", "), expected);
        }
    }
}
