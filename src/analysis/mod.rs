//! From result tables to residuals, summaries and the report.
