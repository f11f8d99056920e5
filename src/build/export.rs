//! One figure as the bytes of a file in any format. The command and the library both come here.

use super::definitions::Definitions;
use super::job::Job;
use crate::context::burmeister;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Diagram;
use crate::figure::list::List;
use crate::progress::Progress;
use crate::render::rows::{PlainSpeller, RowStyle, TextRows};
use crate::render::{self, Dpi, Format};

/// A job and the format to write it in.
pub struct Export<'a> {
    /// The job, whose template writes the TeX.
    pub job: &'a Job,
    pub definitions: &'a Definitions,
    /// The job's diagram, if it has been drawn already.
    pub diagram: Option<&'a Diagram>,
    pub format: Format,
    pub dpi: Dpi,
}

impl Export<'_> {
    /// The file, or `None` with an error among the `diagnostics`.
    pub fn bytes(&self, progress: &Progress, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<u8>> {
        let bytes = self.format.check_holds(&self.job.options);
        let bytes = bytes.and_then(|()| self.written(progress, diagnostics).transpose());
        bytes.map_err(|error| diagnostics.push(error)).ok().flatten()
    }

    /// The file, or `None` if a step has put its error among the diagnostics `found`.
    fn written(&self, progress: &Progress, found: &mut Vec<Diagnostic>) -> Option<Result<Vec<u8>>> {
        let (job, request) = (self.job, self.job.request());
        Some(match (self.format, self.diagram) {
            (Format::Fca | Format::Tikz, Some(diagram)) => {
                render::tex(request, Some(diagram), &job.template, job.is_ascii_only, found)
                    .map(|text| job.encoding.encode(&text))
            }
            (Format::Fca | Format::Tikz, None) => {
                Ok(job.encoding.encode(&job.self_contained(progress, found)?))
            }
            (Format::Json, Some(diagram)) => {
                Ok(render::json::figure(request, Some(diagram), None).into())
            }
            (Format::Json, None) => Ok(job.json(progress, found)?.into()),
            (Format::Svg | Format::Pdf | Format::Png, drawn) => match (self.measured(), drawn) {
                (None, Some(diagram)) => self.picture(diagram, found),
                (own, _) => {
                    self.picture(&own.as_ref().unwrap_or(job).diagram(progress, found)?, found)
                }
            },
            (Format::Csv, _) => self.rows(RowStyle::AsData, found).and_then(|rows| rows.csv()),
            (Format::Markdown, _) => {
                self.rows(RowStyle::AsPrinted, found).map(|rows| rows.markdown().into())
            }
            (Format::Cxt, _) => {
                job.table.check_scaled().map(|()| burmeister::write(request.context).into())
            }
        })
        .filter(|_| !found.iter().any(|diagnostic| diagnostic.is_error))
    }

    /// The job with the sizes that its names have in a picture, if the estimates are too small.
    fn measured(&self) -> Option<Job> {
        let job = Some(self.job)
            .filter(|job| job.measures.as_ref().is_none_or(|own| own.words.is_empty()))?;
        let measures =
            render::picture::measures::of(job.request(), &self.definitions.in_block(job))?;
        Some(Job { measures: Some(measures.into()), ..job.clone() })
    }

    /// This very diagram as a picture, whatever the job shows.
    pub fn picture(&self, diagram: &Diagram, warnings: &mut Vec<Diagnostic>) -> Result<Vec<u8>> {
        let (request, preamble) = (self.job.request(), self.definitions.in_block(self.job));
        render::picture::write(request, diagram, &preamble, self.format, self.dpi, warnings)
    }

    fn rows(&self, row_style: RowStyle, warnings: &mut Vec<Diagnostic>) -> Result<TextRows> {
        let (job, request) = (self.job, self.job.request());
        let preamble = self.definitions.in_block(job);
        let mut speller = PlainSpeller::new(&preamble);
        let rows = if job.options.show.is_list() {
            let list = List::of(request, job.table.values.as_ref(), warnings)?;
            TextRows::of_list(&list, job.options.show, row_style, &mut speller)
        } else {
            TextRows::of_table(request, &mut speller)?
        };
        warnings.extend(speller.warning());
        Ok(rows)
    }
}
