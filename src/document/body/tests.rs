use std::path::Path;

use super::Content;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, NoFiles, Part};
use crate::testing::content;

/// The first block of a document, in which `@{` and `}@` begin and end it, and its messages.
fn parsed(text: &str, cross: &[&str]) -> (Content, Vec<Diagnostic>) {
    let text = if text.contains("@{") && text.contains("}@") {
        text.to_string()
    } else {
        format!("@{{{text}}}@")
    };
    let text = text.replacen("@{", "\\begin{context}", 1).replacen("}@", "\\end{context}", 1);
    let (root, mut messages) = (Part::new(Path::new("t.tex"), text.into()).unwrap(), Vec::new());
    let document = Document::read(root, &mut NoFiles, &mut messages);
    let cross: Vec<String> = cross.iter().map(ToString::to_string).collect();
    let selection = crate::context::Selection { cross: &cross, ..Default::default() };
    let parse = |block| super::parse(block, &document.macros, selection, &mut messages);
    let body = document.blocks.first().map(parse).unwrap_or_default();
    messages.extend(body.warnings.iter().cloned());
    (body, messages)
}

/// The table of a body as text, or its first error.
fn table_with(text: &str, cross: &[&str]) -> (String, Vec<String>) {
    let (body, messages) = parsed(text, cross);
    let found = match messages.iter().find(|message| message.is_error) {
        Some(error) => error.to_string(),
        None => body.context.as_ref().map(content).unwrap_or_default(),
    };
    (found, messages.into_iter().map(|message| message.message).collect())
}

fn table(text: &str) -> String {
    table_with(text, &[]).0
}

#[track_caller]
fn assert_read(text: &str, wanted: &str, words: &[&str]) {
    let (found, warnings) = table_with(text, &[]);
    let is_told = |words: &&str| warnings.iter().any(|warning| warning.contains(words));
    assert!(
        found == wanted && warnings.len() == words.len() && words.iter().all(is_told),
        "{text}\n{found}\n{warnings:#?}"
    );
}

const HEAD: &str = r"& flies & swims \\ \hline";
const ROWS: &str = r" duck & x & x \\ lark & x & \\ kiwi & & \\";
const BIRDS: &str = "flies,swims | duck:xx lark:x. kiwi:..";

#[test]
fn both_notations_give_the_same_table() {
    for body in [
        r"\cxtName{K}\att{a}\atr{$b_1$}\obj{x.}{g}\obj{X x}{h, i}",
        "[b] % a comment\n\\renewcommand{\\fcaCxtArrowStyle}{\\tiny}\\att{a}\\att{$b_1$}\n\\obj{xu}{g}\\hline\\obj{xx}{h,\n i}",
        r"\att{a}\att{$b_1$}\obj{10}{g}\obj{11}{h, i}",
        r"& a & $b_1$ \\ g & $\times$ & \\ h, i & x & \bullet",
        r"\begin{tabular}{l|cc}\toprule K & \rotatebox{90}{a} & $b_1$ \\[2pt] \cmidrule(lr){2-3} g & 1 & 0 \\ \hline
          \multicolumn{1}{c}{h, i} & \(\times\) & X \\ \bottomrule \end{tabular} \place{obj=g}{left}",
    ] {
        assert_eq!(table(body), "a,$b_1$ | g:x. h, i:xx", "{body}");
    }
}

#[test]
fn a_rule_does_not_swallow_the_name_after_it() {
    let rows = r"& m \\ \hline (a) & x \\ \midrule [b] & \\ \cline{1-2} {c} & x";
    assert_eq!(table(rows), "m | (a):x [b]:. {c}:x");
}

#[test]
fn faults_in_a_body_are_named() {
    for (body, fault) in [
        (r"\att{a}\obj{?}{g}", "unknown mark `?`"),
        (r"\att{a}\att{b}\obj{x0}{g}", "unknown mark `0`"),
        (r"\att{a}\obj{x}", "lacks an argument"),
        (r"\att{a}\ojb{x}{g}", "did you mean `\\obj`"),
        (r"\att{a}\obj{x}{g}\att{b}", "comes after an object"),
        (r"\att{a} oops", "unexpected `oops`"),
        (r"\att{a", "never closed"),
        (r"[name=a \att{a}", "`[` is never closed"),
        (r"& a \\ g & maybe", "unknown mark `maybe`"),
        (r"& a \\ g & x & x", "row has 2 entries, but there is 1 attribute"),
        (r"\att{a}\place{att=a}{lfet}", "did you mean `left`"),
        (r"\att{a}\move{top}{one}{0}", "not a number"),
    ] {
        assert!(table(body).contains(fault), "{body}: {}", table(body));
    }
}

#[test]
fn a_table_is_found_inside_whatever_sizes_and_places_it() {
    for (before, after) in [
        (r"{l|*{2}{c}}", ""),
        (r"[t]{>{\bfseries}l p{1cm}C{2em}}", ""),
        (r"{\linewidth}{lXX} \toprule", r"\bottomrule"),
        (r"\scriptsize\setlength\tabcolsep{2pt}\tabcolsep=1pt \toprule[1pt]", ""),
        (r"\begin{tabular}[b]{lcc}", r"\end{tabular}"),
        (r"\begin{tabular*}{.8\textwidth}{!{\extracolsep{\fill}}lcc}", r"\end{tabular*}"),
        (r"\centering\large\begin{tabularx}\textwidth{lXX}", r"\end{tabularx}"),
        (
            r"\begin{center}\renewcommand\arraystretch{2}\begin{NiceTabular}{lcc}[hvlines]",
            r"\end{NiceTabular}\end{center}",
        ),
        (r"\begin{tblr}{colspec={lcc}, hlines}", r"\end{tblr}"),
        (
            r"\resizebox{\linewidth}{!}{% wide & all
           {\sffamily\scalebox{.9}[1]{\begin{tabular}{lcc}",
            r"\end{tabular}}}}\highlight{top}",
        ),
        (
            r"\begin{adjustbox}{max width=5cm}\rowcolors{2}{red}{}\begin{tabu} to 5cm {lcc}",
            r"\end{tabu}\end{adjustbox}",
        ),
        (r"\fitted{\begin{tabular}{lcc}\rowcolor<2>[gray]{.9}", r"\end{tabular}}"),
    ] {
        assert_read(&format!("{before}\n{HEAD}{ROWS}{after}"), BIRDS, &[]);
    }
    let cxt =
        r"\begin{cxt}[b]\att{flies}\att{swims}\obj{xx}{duck}\obj{x.}{lark}\obj{..}{kiwi}\end{cxt}";
    for wrapped in [
        cxt,
        &format!(r"\scalebox{{2}}{{{cxt}}}"),
        &format!(r"\begin{{center}}\[{cxt}\]\end{{center}}"),
    ] {
        assert_read(wrapped, BIRDS, &[]);
    }
    assert_eq!(parsed(&format!("{{K}} {HEAD}{ROWS}"), &[]).0.context.unwrap().title, "{K}");
}

#[test]
fn text_around_the_table_is_set_aside_and_named() {
    let tabular = format!(r"\begin{{tabular}}{{lcc}}{HEAD}{ROWS}\end{{tabular}}");
    assert_read(
        &format!(r"\caption{{Birds}}\fbox{{{tabular}}}\par Seen in May."),
        BIRDS,
        &[r"`\caption{Birds}`, `Seen in May.`"],
    );
    assert_read(&format!(r"\left[{tabular}\right]"), BIRDS, &[r"`\left[`, `\right]`"]);
    assert!(
        table(&format!("{}{tabular}{}", "{".repeat(13), "}".repeat(13)))
            .contains("more than 12 groups")
    );
    assert!(table(&tabular.repeat(2)).contains("a second table"));
    let long = format!(
        r"\begin{{longtable}}{{lcc}}\caption{{B}}\\ {HEAD}\endfirsthead \multicolumn{{3}}{{c}}{{more}}\\{HEAD}\endhead
          & & turn \\ \endfoot \hline\endlastfoot {ROWS}\end{{longtable}}"
    );
    assert_read(&long, BIRDS, &[r"`\caption{B}`"]);
}

#[test]
fn styling_around_a_mark_does_not_matter() {
    for (yes, no) in [
        (r"\cellcolor[gray]{.8}$\times$", r"\cellcolor{red}"),
        (r"\textbf{\textcolor{red}{X}}", r"\phantom{$\times$}"),
        (r"{\color{blue}\large\ding{51}}", r"\ding{55}"),
        (r"\(\checkmark\)", r"\ensuremath{\boldsymbol\times}"),
        (r"\uncover<2,4->{\alert<3>{$\bullet$}}", r"$\circ$"),
        (r"\multicolumn{1}{c|}{\scalebox{2}{\texttimes}}", r"\multicolumn{1}{c}{}"),
        (r"\onslide<2->\faCheck", r"\textemdash\pause"),
        (r"\rule{1ex}{1ex}", r"\rule{0pt}{2ex}~"),
        (r"\textsf{Y}", r"$\nearrow\!\!\!\swarrow$"),
        (r"\cmark", r"\xmark"),
        (r"\alt<2>{\alert{x}}{x}", r"\invisible{x}"),
    ] {
        assert_read(
            &format!(r"{HEAD} duck & {yes} & {yes} \\ lark & {yes} & {no} \\ kiwi & {no} & {no}"),
            BIRDS,
            &[],
        );
    }
}

#[test]
fn a_macro_that_is_defined_as_a_mark_is_that_mark() {
    let rows = format!(
        r"{HEAD} duck & \has & \has{{}} \\ lark & $\has$ & \lacks \\ kiwi & \lacks & \lacks"
    );
    for definitions in [
        r"\newcommand{\has}{$\times$}\newcommand*\lacks{}",
        r"\def\tick{\ding{51}}\def\has{\textcolor{green}\tick}\let\lacks=\times",
        r"\newcommand\paint[2][red]{\cellcolor{#1}#2}\NewDocumentCommand\has{}{\paint{1}}\def\lacks{\paint[blue]0}",
        r"\newcommand\has{}\renewcommand\has{% a cross
            x}\providecommand\has{-}\DeclareRobustCommand{\lacks}{--}",
    ] {
        assert_read(&format!(r"{definitions} @{{{rows}}}@ \renewcommand\has{{}}"), BIRDS, &[]);
        assert_read(&format!("{definitions} {rows}"), BIRDS, &[]);
    }
    assert!(table(&format!(r"\def\has{{\has\has}} {rows}")).contains(r"unknown mark `\has`"));
    assert_eq!(table_with(&rows, &[r"\has"]), (BIRDS.into(), Vec::new()));
    assert_eq!(table_with(r"\att{a}\att{b}\obj{+-}{g}", &["+"]).0, "a,b | g:x.");
}

#[test]
fn colours_alone_ask_which_is_the_cross() {
    let rows = r"& a & b \\ g & \cellcolor{black} & \cellcolor{white} \\ h & & \cellcolor{black}";
    assert!(table(rows).contains(r"cross={\cellcolor{black}}"));
    assert_eq!(table_with(rows, &[r"\cellcolor{black}"]).0, "a,b | g:x. h:.x");
}

#[test]
fn a_turned_head_is_only_turned_in_the_table() {
    for turned in [
        r"\rotatebox[origin=c]{90}{flies}",
        r"\begin{sideways}flies\end{sideways}",
        r"\multicolumn{1}{c}{\begin{turn}{60} flies \end{turn}}",
        r"\textbf{\rlap{\rotatebox{45}{flies}}}~",
        r"\cellcolor{red}{\small\adjustbox{angle=90}{flies}}",
        r"\up{flies}",
        r"\side{flies}",
    ] {
        let text = format!(
            r"\def\up#1{{\makebox[1em]{{\rotatebox{{90}}{{#1}}}}}}\newcommand\side{{\rotatebox{{90}}}} {}{ROWS}",
            HEAD.replace("flies", turned)
        );
        assert_read(&text, BIRDS, &[]);
        assert_eq!(parsed(&text, &[]).0.style.rotated, [true, false], "{turned}");
    }
    for kept in [
        r"\textbf{flies}",
        r"\shortstack{can\\fly}",
        r"a\rotatebox{180}{A}",
        r"$\begin{smallmatrix}1&0\\0&1\end{smallmatrix}$",
    ] {
        assert_read(&(HEAD.replace("flies", kept) + ROWS), &BIRDS.replace("flies", kept), &[]);
    }
    assert_read(
        &(HEAD.replace("flies", r"\rot{flies\ }") + ROWS),
        &BIRDS.replace("flies", r"flies\ "),
        &[],
    );
    let lines = HEAD.replace("flies", r"\begin{tabular}[c]{c}can\\ fly\end{tabular}");
    assert_read(&(lines + ROWS), &BIRDS.replace("flies", r"can\\ fly"), &[]);
}

#[test]
fn headings_and_totals_are_set_aside_and_named() {
    let with_heading = |heading: &str| {
        format!("{HEAD}{}", ROWS.replace("lark", &format!(r"{heading} \\ \midrule lark")))
    };
    for (text, words) in [
        (format!(r"& \multicolumn{{2}}{{c}}{{moves}} \\ \cmidrule(l){{2-3}} {HEAD}{ROWS}"), "columns: `moves`"),
        (format!(r"\multicolumn{{3}}{{c}}{{Birds}} \\ {HEAD}{ROWS}"), "`Birds`"),
        (format!(r"\multirow{{2}}{{*}}{{K}} & moves & \multirow{{2}}*{{swims}} \\ & flies & \\{ROWS}").replace("moves", r"\multicolumn{1}{c}{}"), ""),
        (with_heading(r"\multicolumn{3}{l}{Others}"), "rows: `Others`"),
        (with_heading(r"\emph{Other birds} & &"), r"`\emph{Other birds}`"),
        (with_heading(r"\textbf{Others}"), r"`\textbf{Others}`"),
        (with_heading(r"& \multicolumn{2}{c}{Others}"), "`Others`"),
        (format!(r"{HEAD}{ROWS} \hline $\Sigma$ & $2$ & \textbf{{1}}"), r"totals: `$\Sigma$`"),
        (format!(r"{HEAD}{ROWS} \multicolumn{{3}}{{l}}{{\footnotesize In May.}}"), "notes"),
        (r"& & flies & swims \\ \multirow{3}{*}{\rotatebox{90}{Birds}} & duck & x & x \\ & lark & x & \\ & kiwi & &".into(), "`Birds`"),
        (r"No. & Bird & flies & swims \\ 1 & duck & x & x \\ 2 & lark & x & \\ 3 & kiwi & &".into(), "`No.`"),
        (r"& flies & & swims \\ duck & x & & x \\ & & & \\ lark & x & & \\ kiwi & & &".into(), ""),
    ] {
        assert_read(&text, BIRDS, &Vec::from_iter(Some(words).filter(|words| !words.is_empty())));
    }
    let pointed_out = r"flies,swims | duck:xx \emph{moa}:.. lark:x. kiwi:..";
    assert_read(&with_heading(r"\emph{moa} & &"), pointed_out, &["is read as an object"]);
    let moons = r"& \multicolumn{2}{c}{ice} & \multicolumn{2}{c}{air} \\ & yes & no & yes & no \\ io & & x & x &";
    assert_read(moons, "ice: yes,ice: no,air: yes,air: no | io:.xx.", &[]);
    assert_read(
        r"& a & b \\ g & \multicolumn{2}{c}{x} \\ h & x",
        "a,b | g:xx h:x.",
        &["row has 1 entry"],
    );
}

#[test]
fn overlays_hide_nothing() {
    let rows = r"duck & x & x \pause \\ \only<2->{lark & x & \\} \onslide<3-> \uncover<3>{kiwi} & & \\ \pause";
    assert_read(&format!("{HEAD} {rows}"), BIRDS, &[]);
}

#[test]
fn names_are_maths_where_the_table_was() {
    let rows = r"I & m_1 & \text{is big} \\ \alpha & \times & \\ h & & \times";
    let wanted = r"$m_1$,is big | $\alpha$:x. $h$:.x";
    for text in [
        format!(r"$\begin{{array}}{{l|cc}}{rows}\end{{array}}$"),
        format!(r"\begin{{tabular}}{{*3{{>{{$}}c<{{$}}}}}}{rows}\end{{tabular}}"),
        format!(
            r"\newcolumntype{{M}}{{>{{$}}c<{{$}}}} @{{\begin{{tabular}}{{MMM}}{rows}\end{{tabular}}}}@"
        ),
        format!(r"\[ K = @{{{rows}}}@ \]"),
        format!("$$ % \\]\n@{{{{ccc}}{rows}}}@ $$"),
        format!(r"\begin{{equation*}}\label{{k}} @{{{rows}}}@ \end{{equation*}}"),
    ] {
        assert_read(&text, wanted, &[]);
    }
    let dollars = r"& a \\ $g$ & $\times$";
    for text in [format!(r"\[@{{{dollars}}}@\]"), r"\[@{\att{a}\obj{x}{$g$}}@\]".into()] {
        assert_read(&text, "a | $g$:x", &[]);
    }
    for before in [r"\[a\]", r"a\\[1ex]", "\\[\n\n", r"\begin{align}\end{align}"] {
        assert_read(&format!(r"{before} @{{& a \\ g & \times}}@"), "a | g:x", &[]);
    }
}

#[test]
fn names_that_are_marks_or_missing_stay_as_typed() {
    assert_read(r"$\leq$ & 0 & 1 \\ 0 & 1 & 1 \\ 1 & 0 & 1", "0,1 | 0:xx 1:.x", &[]);
    assert_read(r"& a & \\ & x & \\ & & x", "a, | :x. :.x", &[]);
    assert_read(r"x & x & \\ & x & x \\ x & &", "1,2,3 | 1:xx. 2:.xx 3:x..", &["numbered"]);
}

#[test]
fn only_the_definitions_that_names_need_go_into_the_figure() {
    let text = r"\def\base{cherry}\newcommand{\sour}[1]{#1 \base}\renewcommand{\arraystretch}{2}
        \definecolor{ripe}{rgb}{1,0,0}\att{m}\obj{x}{\sour{sour}}\highlight[fill=ripe!50]{top}";
    let body = parsed(text, &[]).0;
    let wanted = [
        r"\def\base{cherry}",
        r"\newcommand{\sour}[1]{#1 \base}",
        r"\definecolor{ripe}{rgb}{1,0,0}",
    ];
    assert_eq!(body.definitions_for(body.context.as_ref().unwrap()), wanted);
}

#[test]
fn a_mark_may_come_from_a_macro_with_an_at_sign_in_its_name() {
    let rows = r"@{ & a & b \\ g & \yes & \no \\ h & \no & \yes }@";
    let own = r"\makeatletter \def\my@yes{$\times$} \def\@no{--}
        \newcommand{\yes}{\my@yes} \newcommand{\no}{\@no} \makeatother";
    assert_read(&format!("{own}{rows}"), &table(r" & a & b \\ g & x & \\ h & & x"), &[]);
}

#[test]
fn a_macro_is_followed_however_deep_its_braces_are() {
    let text = r"\newcommand{\yes}{{{{{{{x}}}}}}} \newcommand{\no}{{{{{{{.}}}}}}}
        @{ & a & b \\ g & \yes & \no \\ h & \no & \yes }@";
    assert_read(text, &table(r" & a & b \\ g & x & \\ h & & x"), &[]);
}
