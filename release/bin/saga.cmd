@echo off
rem Runs the saga command from an unpacked release. JAVA_OPTS adds options for the JVM.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
rem Two garbage collectors would stop the JVM, so Saga's gives way to the user's.
set "collector="
set | findstr /r /i /c:"^[_A-Z]*JAVA_[A-Z_]*=.*+Use[GPZE][a-z1]*GC" /c:"^[_A-Z]*JAVA_[A-Z_]*=.*+UseShenandoahGC" >nul && set "collector=-XX:-UseSerialGC"
"%java%" "@%~dp0..\lib\jvm.options" %collector% %JAVA_OPTS% -cp "%~dp0..\lib\*" org.sagaimu.Saga %*
exit /b %ERRORLEVEL%
