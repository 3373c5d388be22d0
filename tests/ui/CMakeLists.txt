find_program(XVFB_RUN xvfb-run REQUIRED)

# The screen is large enough for the 4K layout test.
selvage_add_tests(LIBRARIES selvage_ui
                  LAUNCHER ${CMAKE_COMMAND} -E env QT_QPA_PLATFORM=xcb
                           ${XVFB_RUN} --auto-servernum "--server-args=-screen 0 3840x2160x24")
