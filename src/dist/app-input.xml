<?xml version="1.0" encoding="UTF-8"?>
<!-- jpackage takes a whole folder, so the jar gets one to itself. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>app-input</id>
  <formats>
    <format>dir</format>
  </formats>
  <baseDirectory>input</baseDirectory>
  <files>
    <file>
      <source>${project.build.directory}/cohortbook.jar</source>
    </file>
  </files>
</assembly>
