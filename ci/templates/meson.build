templates = custom_target(
  input: ['github.yml.in', 'gitignore.in', 'gitlab.yml.in', 'project.lua.in', 'spec.lua.in'],
  output: 'templates.c',
  command: [embed, 'templates', '@OUTPUT@', '@INPUT@'],
)
