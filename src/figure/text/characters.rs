//! How TeX sets a character of plain text, with no package and in any font encoding.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

/// What must be written in TeX to print one character.
#[derive(Debug, PartialEq)]
pub enum Glyph {
    /// An ASCII character that needs no escape.
    Itself,
    /// TeX code, and whether a UTF-8 document may hold the character itself instead.
    Code { code: String, is_native: bool },
    /// pdflatex has no glyph for it.
    Missing,
}

pub fn glyph(c: char) -> Glyph {
    let coded = |code: String, is_native| Glyph::Code { code, is_native };
    if let Some(&code) = TEXT.get(&c) {
        return coded(code.into(), !c.is_ascii() && c.is_alphabetic() && c < '\u{154}');
    }
    if c.is_ascii() {
        return Glyph::Itself;
    }
    if let Some(code) = maths(c) {
        return coded(format!("\\ensuremath{{{code}}}"), false);
    }
    if let Some(code) = T1_ONLY.get(&c) {
        return coded(format!("\\UseTextSymbol{{T1}}{{{code}}}"), false);
    }
    let parts: Vec<char> = c.nfd().collect();
    match parts[..] {
        [base, '\u{328}'] if base.is_ascii() => {
            coded(format!("\\UseTextAccent{{T1}}{{\\k}}{{{base}}}"), false)
        }
        [base, accent] if base.is_ascii_alphabetic() => ACCENTS
            .get(&accent)
            .map_or(Glyph::Missing, |accent| coded(format!("{accent}{{{base}}}"), c <= 'ž')),
        _ => Glyph::Missing,
    }
}

/// What stands in for a character that has no glyph.
pub fn stand_in(c: char) -> String {
    format!("[U+{:04X}]", u32::from(c))
}

/// The code of a character that is set in maths mode.
pub fn maths(c: char) -> Option<&'static str> {
    MATHS.get(&c).copied()
}

/// The character that a command without arguments prints, or the combining one of an accent.
pub fn of_command(command: &str) -> Option<char> {
    static ALL: LazyLock<HashMap<&str, char>> = LazyLock::new(|| {
        let all = [TEXT_CODES, T1_CODES, ACCENT_CODES, MATHS_CODES, OTHER_CODES].map(entries);
        all.into_iter().flatten().rev().map(|(c, code)| (code.trim_end_matches("{}"), c)).collect()
    });
    ALL.get(command).copied()
}

/// The characters and codes in one of the tables below, where each word is a character and then its code.
fn entries(table: &'static str) -> impl DoubleEndedIterator<Item = (char, &'static str)> {
    let entry = |word: &'static str| {
        let mut characters = word.chars();
        Some((characters.next()?, characters.as_str()))
    };
    table.split([' ', '\n']).filter_map(entry)
}

fn indexed(table: &'static str) -> HashMap<char, &'static str> {
    entries(table).rev().collect()
}

type Codes = LazyLock<HashMap<char, &'static str>>;

static TEXT: Codes = LazyLock::new(|| indexed(TEXT_CODES));
static T1_ONLY: Codes = LazyLock::new(|| indexed(T1_CODES));
static ACCENTS: Codes = LazyLock::new(|| indexed(ACCENT_CODES));
static MATHS: Codes = LazyLock::new(|| indexed(MATHS_CODES));

const TEXT_CODES: &str = concat!(
    r#"#\# $\$ %\% &\& _\_ {\{ }\} ~\textasciitilde{} ^\textasciicircum{} \\textbackslash{}
<\textless{} >\textgreater{} |\textbar{} "{\ttfamily\upshape\char34} `\textasciigrave{}
ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{} Ł\L{} ı\i{} –\textendash{} —\textemdash{}
‘\textquoteleft{} ’\textquoteright{} “\textquotedblleft{} ”\textquotedblright{} …\dots{}
¡\textexclamdown{} ¿\textquestiondown{} §\S{} ¶\P{} †\dag{} ‡\ddag{} £\pounds{} €\texteuro{}
¥\textyen{} ¢\textcent{} ©\textcopyright{} ®\textregistered{} ™\texttrademark{} ‰\textperthousand{}
¼\textonequarter{} ½\textonehalf{} ¾\textthreequarters{} ´\textasciiacute{} ‐- ‑-
"#,
    "\u{a0}~ \u{202f}\\, \u{2009}\\, \u{ad}{} \u{200b}{} \u{feff}{} \u{fe0f}{}"
);

const T1_CODES: &str = r"«\guillemotleft »\guillemotright ‹\guilsinglleft ›\guilsinglright
„\quotedblbase ‚\quotesinglbase ð\dh Ð\DH þ\th Þ\TH đ\dj Đ\DJ ŋ\ng Ŋ\NG";

const ACCENT_CODES: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \
\u{308}\\\" \u{30a}\\r \u{30b}\\H \u{30c}\\v \u{323}\\d \u{327}\\c \u{331}\\b";

const MATHS_CODES: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota
κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi
χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
∈\in ∉\notin ∋\ni ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ≅\cong ∼\sim ⊂\subset ⊃\supset ⊆\subseteq
⊇\supseteq ⊑\sqsubseteq ≺\prec ≻\succ ∥\parallel ⊢\vdash ⊨\models ∪\cup ∩\cap ∧\wedge ∨\vee ¬\neg
∀\forall ∃\exists ∅\emptyset ∞\infty ⊤\top ⊥\bot ×\times ÷\div ±\pm −- ·\cdot ⋅\cdot ∘\circ •\bullet
∗\ast ⊕\oplus ⊗\otimes ∖\setminus √\surd ✓\surd ∂\partial ∇\nabla ℓ\ell ℵ\aleph →\rightarrow
←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↑\uparrow ↓\downarrow
↗\nearrow ↙\swarrow ↦\mapsto ⟨\langle ⟩\rangle °^\circ ′' ♭\flat ♯\sharp ♮\natural ♠\spadesuit
♣\clubsuit ♥\heartsuit ♦\diamondsuit ★\star ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ₀_0 ₁_1 ₂_2 ₃_3
₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9";

/// Commands that are read but never written: second names, and those of packages.
const OTHER_CODES: &str = concat!(
    r"≤\le ≤\leqslant ≥\ge ≥\geqslant ≠\ne →\to ←\gets ∧\land ∨\lor ¬\lnot ϵ\epsilon ϑ\vartheta ϱ\varrho
∅\varnothing …\ldots ⋯\cdots ∣\mid ‖\| ⊥\perp ≃\simeq ⪯\preceq ⪰\succeq ⊊\subsetneq ≪\ll ≫\gg ⊓\sqcap
⊔\sqcup ⋊\rtimes ⋉\ltimes ◁\triangleleft △\triangle □\square □\Box ◇\Diamond ⋄\diamond ✓\checkmark ∑\sum
∏\prod ∫\int ⋃\bigcup ⋂\bigcap ⋁\bigvee ⋀\bigwedge √\sqrt ′\prime †\dagger {\lbrace }\rbrace |\vert
⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil :\colon ∤\nmid ⇒\implies ⇔\iff å\aa Å\AA €\euro °\textdegree
",
    "\u{302}\\hat \u{302}\\widehat \u{303}\\tilde \u{303}\\widetilde \u{304}\\bar \u{305}\\overline \
    \u{307}\\dot \u{328}\\k \u{20d7}\\vec"
);
