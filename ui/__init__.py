"""Toolbar, panel and map tools."""
