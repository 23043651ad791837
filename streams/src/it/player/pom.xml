<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, which PackagingIT builds against the installed library. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>player</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <mend264.artifact>mend264</mend264.artifact>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.mend264</groupId>
      <artifactId>${mend264.artifact}</artifactId>
      <version>${mend264.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>player</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifest>
              <mainClass>example.Player</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>${settings.localRepository}/</classpathPrefix>
              <classpathLayoutType>repository</classpathLayoutType>
            </manifest>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
