<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>gearcad</name>
  <description>The gear a real cutter would make, and how it will mesh.</description>
  <version>1.0.0</version>
  <date>2026-12-21</date>
  <maintainer email="">The gearcad project</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad/gearcad/icons/spherical.svg</icon>
  <content>
    <workbench>
      <classname>GearcadWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20</freecadmin>
      <depend>numpy</depend>
      <depend>scipy</depend>
    </workbench>
  </content>
</package>
