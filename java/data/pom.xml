<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.sparsolve</groupId>
    <artifactId>sparsolve-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>sparsolve-data</artifactId>
  <description>Tables, models, images, graphs and decision processes, to and from files</description>

  <dependencies>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-solvers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.21.4</version>
    </dependency>
  </dependencies>
</project>
