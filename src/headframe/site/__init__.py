"""The typed, frozen description of a site: schema, scenarios, technology library and checks of meaning."""
