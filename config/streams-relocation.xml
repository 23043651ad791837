<?xml version="1.0" encoding="UTF-8"?>
<!-- Release 0.1.0 published the library as io.mend264:streams. This keeps that name working. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.mend264</groupId>
  <artifactId>streams</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>

  <distributionManagement>
    <relocation>
      <artifactId>mend264</artifactId>
    </relocation>
  </distributionManagement>
</project>
