<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mend264</groupId>
    <artifactId>mend264</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>streams</artifactId>
  <description>Containers, RTP, loss models and the FMO encoder</description>

  <dependencies>
    <dependency>
      <groupId>io.mend264</groupId>
      <artifactId>codec-hooks</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
