<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-a2thos+json">
    <comment>A²THOS model</comment>
    <sub-class-of type="application/json"/>
    <icon name="a2thos"/>
    <glob pattern="*.a2thos"/>
  </mime-type>
</mime-info>
