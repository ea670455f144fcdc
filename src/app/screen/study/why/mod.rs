//! The pages of the Why tab, one to a file. They say why a sequent is unprovable, and in which
//! logics it holds.

mod certificate;
mod counting;
mod dead_ends;
mod map;
mod matrix;
mod near_miss;
mod reason;
mod worlds;

use certificate::CertificatePage;
use dead_ends::DeadEndsPage;
pub use map::MapPage;
pub use matrix::MatrixPage;
use near_miss::NearMissPage;
use reason::ReasonPage;
pub use worlds::WorldsPage;

use super::findings::Findings;
use crate::app::screen::page::Pages;
use crate::course::Presentation;

/// The pages for a sequent whose search has ended, turned to the one that `style` asks for.
pub fn pages(findings: &Findings, style: Presentation) -> Pages<Findings> {
    if findings.refuted().is_none() {
        // With nothing to explain, the map is all that the tab has.
        return Pages::new(MapPage::default());
    }
    let mut pages = Pages::new(ReasonPage::default())
        .and(NearMissPage)
        .and(WorldsPage::default())
        .and(MatrixPage::default())
        .and(DeadEndsPage::default())
        .and(CertificatePage::default())
        .and(MapPage::default());
    match style {
        Presentation::Matrix => pages.show(MatrixPage::NAME),
        Presentation::Worlds => pages.show(WorldsPage::NAME),
        Presentation::Logics => pages.show(MapPage::NAME),
        Presentation::Fitch
        | Presentation::Focused
        | Presentation::Sequent
        | Presentation::Tableau => {}
    }
    pages
}
