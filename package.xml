<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>gearcad</name>
  <description>The gear a real cutter would make, and how it will mesh.</description>
  <version>1.1.0</version>
  <date>2026-12-25</date>
  <maintainer>The gearcad project</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad/gearcad/icons/spherical.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11.0</pythonmin>
  <depend type="python" version_gte="1.24.0">numpy</depend>
  <depend type="python" version_gte="1.10.0">scipy</depend>
  <content>
    <workbench>
      <classname>GearcadWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
