<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mend264</groupId>
    <artifactId>mend264-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>codec-hooks</artifactId>
  <description>The JCodec-based decoder: NAL units in, pictures and damage reports out</description>

  <properties>
    <mend264.module>io.mend264.codec</mend264.module>
    <!-- Whatever a damaged stream claims, decoding it must fit into this heap. -->
    <mend264.testHeap>512m</mend264.testHeap>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.mend264</groupId>
      <artifactId>concealment-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jcodec</groupId>
      <artifactId>jcodec</artifactId>
      <version>0.2.5</version>
    </dependency>
  </dependencies>
</project>
