# dimtex writes thesis.d, whose rules make thesis.d and thesis.pdf depend on every file that it read.
# It runs again after LaTeX, which may have measured that a figure does not suit its place.

thesis.pdf: thesis.d
	pdflatex -interaction=nonstopmode -halt-on-error thesis
	dimtex thesis.tex --depfile thesis.d
	pdflatex -interaction=nonstopmode -halt-on-error thesis

thesis.d:
	dimtex thesis.tex --depfile thesis.d

# With `-include`, make would hide a failed run of dimtex behind "No rule to make target".
include $(wildcard thesis.d)
