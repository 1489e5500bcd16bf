"""What the large panel can show."""

# For each value of `Work.view`, its title and what it is for.
VIEWS = {
    "matrix": ("Matrix", "Every edge, with communities as blocks"),
    "map": ("Map", "Communities, and who draws on whom"),
}
