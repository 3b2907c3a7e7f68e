//! Which sites an offer has a price for. Grid tariffs alone are no price: the energy would be free.

use super::{Component, Offer, Rate};
use crate::ids::Name;
use crate::invoice::items;
use crate::parties::{Grid, Group, Site};
use crate::stop::Stop;

impl Offer {
    pub(super) fn open_groups(&self) -> impl Iterator<Item = Group> + Clone {
        [Group::A, Group::B].into_iter().filter(|group| self.joining.group.is_none_or(|only| only == *group))
    }

    pub(super) fn has_item(&self, name: &Name) -> bool {
        self.items().any(|(item, _)| item == name)
    }

    /// The parts that can be the price of the energy itself: those of the item `energy`, if there is one.
    fn energy_parts(&self) -> impl Iterator<Item = &Component> {
        let named = self.has_item(&items::ENERGY);
        let counts = move |item: &Name, part: &Component| match &part.rate {
            _ if part.credit || named && *item != items::ENERGY => false,
            Rate::Percentage { of, .. } => named && !of.contains(item),
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Indexed { .. }
            | Rate::Zones { .. } => named || !is_grid_tariff(item, part),
        };
        self.items().filter(move |(item, part)| counts(item, part)).map(|(_, part)| part)
    }

    pub(super) fn prices_energy(&self, group: Group, grid: Grid) -> bool {
        self.energy_parts().any(|part| part.applies_to(group, grid))
    }

    /// A new version can close an offer to a group whose contracts still run.
    pub(crate) fn require_price(&self, site: &Site) -> Result<(), Stop> {
        let unmetered =
            site.group == Group::B && self.components(site).any(|(_, part)| part.rate.needs_hourly_readings());
        // A comparison prices distribution by itself, as an offer with energy for nobody.
        let left_out = self.energy_parts().next().is_some() && !self.prices_energy(site.group, site.grid);
        let (id, title, eic, group) = (&self.id, &self.title, site.eic, site.group);
        let gap = match (unmetered, left_out) {
            (true, _) => say!("needs hourly readings for its price", "потребує погодинного обліку"),
            (_, true) => say!("has no energy price for it", "не має для нього ціни електроенергії"),
            _ => return Ok(()),
        };
        Err(Stop::Blocked(say!(
            "site {eic} is in group {group}, and {id} {gap}: mend a wrong group with `site change`, or move the contract with `contract switch`, or use `offer publish` for a version with a price for group {group}, which also frees the months that wait",
            "об’єкт {eic} належить до групи {group:#}, а пропозиція «{title}» {gap:#}: треба виправити групу об’єкта, змінити пропозицію або додати до неї ціну для групи {group:#}"
        )))
    }
}

fn is_grid_tariff(item: &Name, part: &Component) -> bool {
    part.is_distribution(item) || part.is_named(item, "transmission")
}

impl Component {
    /// By its rate, or by the item that it is billed as.
    pub(crate) fn is_distribution(&self, item: &Name) -> bool {
        self.rate == Rate::Distribution || self.is_named(item, "distribution")
    }

    fn is_named(&self, item: &Name, family: &str) -> bool {
        let fits = |name: &Name| name.as_str().split('/').next() == Some(family);
        fits(item) || matches!(&self.rate, Rate::Tariff(series) if fits(series))
    }
}
