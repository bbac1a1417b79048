<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.sparsolve</groupId>
    <artifactId>sparsolve-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>sparsolve-checks</artifactId>
  <description>The cross-checks that the doctor and the tests run</description>

  <dependencies>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-solvers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-cpu</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
