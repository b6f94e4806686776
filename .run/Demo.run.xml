<component name="ProjectRunConfigurationManager">
  <configuration default="false" name="Demo" type="Application" factoryName="Application">
    <option name="MAIN_CLASS_NAME" value="org.sagaimu.Saga"/>
    <module name="saga"/>
    <option name="PROGRAM_PARAMETERS" value="demo"/>
    <option name="VM_PARAMETERS" value="--add-modules=jdk.incubator.vector"/>
    <option name="WORKING_DIRECTORY" value="$PROJECT_DIR$"/>
    <method v="2">
      <option name="Make" enabled="true"/>
    </method>
  </configuration>
</component>
