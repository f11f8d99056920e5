use super::*;
use crate::random::Random;

fn axis<'a>(texts: &[&'a str], pattern: &str) -> Result<Axis<'a>, Fault> {
    let entries = Vec::from_iter(texts.iter().map(|text| AxisEntry { text, stored: None }));
    Axis::read(&entries, None, Pattern::read(pattern))
}

/// The amount of a cell of TeX, if it is a number.
fn number(tex: &str) -> Option<String> {
    Some(axis(&[&Printed::of(tex).text], "").ok()?.amounts[0].to_string())
}

fn assert_ascending(texts: &str, pattern: &str) {
    let axis = axis(&Vec::from_iter(texts.split('|')), pattern).expect(texts);
    assert!(axis.amounts.is_sorted_by(|a, b| a < b) && axis.doubt.is_none(), "{texts}");
}

#[test]
fn tex_is_read_as_the_number_that_it_prints() {
    for (amount, spellings) in [
        ("0.5", r"$\frac{1}{2}$|$\tfrac12$|\nicefrac{1}{2}|\sfrac{2}{4}|½|1/2|\textonehalf|.5"),
        ("2.5", r"$2\frac{1}{2}$|2\,\nicefrac12|2½|2 1/2|$2{,}5$|\num{2,5}|\SI{2.5}{\kilo\gram}"),
        ("-0.75", r"$-\frac34$|$\frac{-3}{4}$|\textminus0.75|\textminus{} 0.75|$-$0.75|−¾"),
        ("1000", r"1\,000|$10^3$|$1\times 10^{3}$|\num{1e3}|1·10³|\qty[x]{1 000}{m}|\euro 1000"),
        ("0.0015", r"$1.5\cdot10^{-3}$|1.5E-03|1,5×10⁻³|1.5$\times$10\textsuperscript{-3}"),
        ("5", r"5\textsuperscript{1}|5$^{a}$|$5^*$|5${}^{2,3}$|5\footnotemark[2]|5\tnote{b}|5**"),
        ("5", r"\textcolor{red!50}{5}|{\color[gray]{0.5}5}|\phantom{1}5|$\mathbf{5}$|5\,m$^2$"),
        ("20", r"20\,kg$^a$|$20^\circ$C|20\%|20\%$^\dagger$|$C_{20}$|20\textsuperscript{th}"),
    ] {
        for tex in spellings.split('|') {
            assert_eq!(number(tex).as_deref(), Some(amount), "{tex}");
        }
    }
}

#[test]
fn what_is_not_understood_is_no_number() {
    let cells = r"$2^3$|$\sqrt{2}$|$2\sqrt3$|$\frac{\pi}{2}$|$2^n$|$5\pm1$|2³|√2|$3!$|\best{5}|1/0";
    let more = r"2\textsuperscript{3}|10$^3$|$\binom{4}{2}$|2019/20|10-20|$e^2$|4.3.|1 2|$\log 2$";
    for tex in cells.split('|').chain(more.split('|')) {
        assert_eq!(number(tex), None, "{tex}");
    }
}

#[test]
fn emphasis_makes_no_other_text_but_an_alphabet_does() {
    let text = |tex: &str| Printed::of(tex).text;
    for (a, b) in [(r"\textbf{red}", "red"), ("$4$", "4"), (r"$\mathbb C_{2}$", r"$\mathbb{C}_2$")]
    {
        assert_eq!(text(a), text(b));
    }
    let all = r"$\mathbb{C}$|$\mathcal{C}$|$\mathbf{C}$|$C$|$C^*$|$x^{12}$|$x^12$|$\frac{1}{23}$";
    let more = r"$\frac{12}{3}$|\textcolor{red}{$\bullet$}|\textcolor{green}{$\bullet$}|\cite{a}";
    let texts =
        std::collections::HashSet::<_>::from_iter(all.split('|').chain(more.split('|')).map(text));
    assert_eq!(texts.len(), 12);
    assert_eq!(Printed::of(r"\textbf{5}$^{a}$\footnotemark").unmarked(), r"\textbf{5}");
}

#[test]
fn amounts_compare_as_fractions_of_integers_do() {
    let mut random = Random::new(1, 0);
    for _ in 0..2000 {
        let mut fraction = || (random.below(41) as i128 - 20, random.below(12) as i128 + 1);
        let [(a, b), (c, d)] = [fraction(), fraction()];
        let texts = [format!("{a}/{b}"), format!("{c}/{d}")];
        let amounts = axis(&[&texts[0], &texts[1]], "").unwrap().amounts;
        assert_eq!(amounts[0].cmp(&amounts[1]), (a * d).cmp(&(c * b)), "{texts:?}");
    }
    assert_ascending(
        "0.3333333333333333333333|1/3|12345678901234567890|12345678901234567891|∞",
        "",
    );
    assert_eq!(Amount::of_float(0.1 + 0.2).to_string(), "0.3");
}

#[test]
fn every_spelling_of_a_day_names_that_day() {
    let day = axis(&["2019-03-14"], "").unwrap().amounts;
    let texts = "14.03.2019|14.3.2019|14.03.19|2019/03/14|14 Mar 2019|March 14, 2019|3/14/2019|\
        14/3/19|14-Mar-19|Thursday, 14th March 2019|14. März 2019|2019年3月14日|\
        2019-03-14T01:00:00+01:00|2019/03/13 7:00:00 PM GMT-5|3/14/2019 12:00:00 AM";
    for text in texts.split('|') {
        assert_eq!(axis(&[text], "").expect(text).amounts, day, "{text}");
    }
}

#[test]
fn the_calendar_has_each_day_once() {
    for day in (-26_000..48_000).step_by(97) {
        let text = date::written(day * time::DAY);
        assert_eq!(axis(&[&text], "").unwrap().amounts, [Amount::of_integer(day * time::DAY)]);
    }
    assert_eq!(date::written(11_016 * time::DAY), "2000-02-29");
    assert!(!is_date_or_time("1900-02-29") && !is_date_or_time("3.1.10"));
}

#[test]
fn a_column_or_a_pattern_says_which_number_is_the_day() {
    assert_ascending("4/3/2019|3/4/2019|13/4/2019", "");
    assert_ascending("3/4/2019|4/3/2019|4/13/2019", "");
    assert_ascending("04.03.2019|03.04.2019", "");
    assert_ascending("3/4/2019|4/3/2019", "m/d/y");
    assert_ascending("4/3/2019|3/4/2019", "DD/MM/YYYY");
    assert_ascending("12.2023|03.2024|Apr 2024|2024-05", "");
    let fault = |texts| axis(texts, "").err().unwrap().what;
    assert_eq!(fault(&["3/4/2019"]), "is ambiguous: it could be 2019-04-03 or 2019-03-04");
    assert_eq!(fault(&["13/4/2019", "4/13/2019"]), "is not written like the other dates");
    assert_eq!(fault(&["30.01.2019", "30.02.2019", "1.3.2019"]), "is not a date");
    for doubtful in [["11.2023", "10.2024"], ["1.2001", "2.1999"], ["13/1/29", "13/1/31"]] {
        assert!(axis(&doubtful, "").unwrap().doubt.is_some());
    }
}

#[test]
fn times_and_durations_are_ordered() {
    assert_ascending("3:10|3:45|12:00", "");
    assert_ascending("12:05 AM|9:15 am|12:30 PM|13:00|9 p.m.", "");
    assert_ascending("3:10|59:10|1:02:03|1 day, 0:00:01", "");
    assert_ascending("-0:00:05|45 s|1:02.5|20 min|1 h 30 min|2 days 04:00:00", "");
    assert_ascending("1:02:03|3:10", "h:m");
    assert!(axis(&["3:10", "1:02:03"], "").unwrap().doubt.is_some());
    assert!(axis(&["3:10"], "").unwrap().bound("0:03:30").is_err());
    assert!(axis(&["0:03:10", "0:03:45"], "").unwrap().bound("3:30").is_err());
    assert!(axis(&["9:15:00", "11:00:00"], "").unwrap().bound("10:30").is_ok());
}

#[test]
fn a_list_is_split_outside_brackets_and_quotes() {
    let items = |texts: &[&'static str]| Separator::of(texts).items(texts[0], &|_| false);
    assert_eq!(items(&["a (b, c), \"d, e\", 1,5 l,f"]), ["a (b, c)", "d, e", "1,5 l", "f"]);
    assert_eq!(items(&["Yes, often;No;", "No"]), ["Yes, often", "No"]);
    assert_eq!(items(&["a, b", "a;b"]), ["a", "b"]);
    assert_eq!(items(&["1,2,5"]), ["1", "2", "5"]);
    assert_eq!(items(&["March 4, 2019, $f(x), y$"]), ["March 4, 2019", "$f(x), y$"]);
}

#[test]
fn a_comma_alone_makes_no_list() {
    let found = |texts: &str| find_list(&Vec::from_iter(texts.split('|')), &[]);
    assert_eq!([found("b|a, b"), found("a;b|b;c")], [Some(1), Some(0)]);
    for texts in ["1,5|1|5", "Paris, France|Lyon, France", "May 4, 2019|2019", "1,5 kg|1"] {
        assert_eq!(found(texts), None, "{texts}");
    }
}
