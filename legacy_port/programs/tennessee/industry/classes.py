"""The censuses' industries, in the order of their cards, and the groups that the programs sum them into."""

_DURABLES = (
    "lumber",
    "primary_metals",
    "fabricated_metals",
    "machinery",
    "electrical",
    "motor_vehicles",
    "other_vehicles",
    "other_durables",
)
_NONDURABLES = ("food", "textiles", "apparel", "printing", "chemicals", "other_nondurables")

GROUPS_1950 = {
    "agriculture": ("agriculture", "forestry_fisheries"),
    "mining": ("mining",),
    "construction": ("construction",),
    "durables": _DURABLES,
    "nondurables": (*_NONDURABLES, "unspecified_manufacturing"),
    "transport_utilities": ("railroads", "trucking", "other_transport", "telecommunications", "utilities"),
    "wholesale": ("wholesale",),
    "food_stores": ("food_stores",),
    "eating_drinking": ("eating_drinking",),
    "other_retail": ("other_retail",),
    "finance": ("finance",),
    "business_repair": ("business_services", "repair_services"),
    "personal_services": ("private_households", "hotels", "other_personal"),
    "entertainment": ("entertainment",),
    "education": ("public_education", "private_education"),
    "other_professional": ("medical", "other_professional"),
    "public_administration": ("public_administration",),
    "not_reported": ("not_reported",),
}
GROUPS_1960 = {
    "agriculture": ("agriculture", "forestry_fisheries"),
    "mining": ("mining",),
    "construction": ("construction",),
    "durables": _DURABLES,
    "nondurables": _NONDURABLES,
    "transport_utilities": ("railroads", "trucking", "communications", "utilities", "other_transport"),
    "wholesale": ("wholesale",),
    "food_stores": ("food_stores",),
    "eating_drinking": ("eating_drinking",),
    "other_retail": ("other_retail",),
    "finance": ("finance",),
    "business_repair": ("business_services", "repair_services"),
    "personal_services": ("private_households", "other_personal"),
    "entertainment": ("entertainment",),
    "education": ("public_education", "private_education"),
    "other_professional": ("hospitals", "welfare_religious", "other_professional"),
    "public_administration": ("public_administration",),
    "not_reported": ("not_reported",),
}
GROUPS_WOMEN_1960 = {
    "agriculture": ("agriculture",),
    "mining": (),
    "construction": ("construction_mining",),
    "durables": ("machinery", "vehicles", "other_durables"),
    "nondurables": ("food", "textiles", "apparel", "other_nondurables"),
    "transport_utilities": ("transport_utilities",),
    "wholesale": ("wholesale",),
    "food_stores": ("food_stores",),
    "eating_drinking": ("eating_drinking",),
    "other_retail": ("other_retail",),
    "finance": ("finance",),
    "business_repair": ("business_repair",),
    "personal_services": ("personal_services",),
    "entertainment": ("entertainment",),
    "education": ("public_education", "private_education"),
    "other_professional": ("hospitals", "other_professional"),
    "public_administration": ("public_administration",),
    "not_reported": ("not_reported",),
}


def _in_card_order(groups: dict[str, tuple[str, ...]]) -> tuple[str, ...]:
    """The cards follow the groups, except that medical services come before education."""
    industries = [industry for members in groups.values() for industry in members]
    medical = groups["other_professional"][0]
    industries.remove(medical)
    industries.insert(industries.index("public_education"), medical)
    return tuple(industries)


CENSUS_1950 = _in_card_order(GROUPS_1950)
CENSUS_1960 = _in_card_order(GROUPS_1960)
WOMEN_1960 = _in_card_order(GROUPS_WOMEN_1960)

BROADER = {
    "wholesale": "trade",
    "food_stores": "trade",
    "eating_drinking": "trade",
    "other_retail": "trade",
    "education": "professional",
    "other_professional": "professional",
}
"""The groups that share their occupation ratios with others, and the name of what they make up."""
