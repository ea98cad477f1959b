<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-alignment-workbench">
    <comment>Alignment Workbench project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="alignment-workbench"/>
    <glob pattern="*.workbench"/>
  </mime-type>
</mime-info>
