<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mend264</groupId>
    <artifactId>mend264-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>concealment-core</artifactId>
  <description>Planes, loss maps, concealment methods and quality metrics</description>

  <properties>
    <mend264.module>io.mend264.core</mend264.module>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.44.0</version>
    </dependency>
  </dependencies>
</project>
