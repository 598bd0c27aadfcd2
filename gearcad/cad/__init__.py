"""CadQuery solids, assemblies and CAD files."""
