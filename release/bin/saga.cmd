@echo off
rem Runs the saga command from an unpacked release. JAVA_OPTS adds options for the JVM.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" "@%~dp0..\lib\jvm.options" %JAVA_OPTS% -cp "%~dp0..\lib\*" org.sagaimu.Saga %*
exit /b %ERRORLEVEL%
