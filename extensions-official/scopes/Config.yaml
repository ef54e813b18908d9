name: Project scopes
identifier: org.tabext.scopes
version: 1.0.0
description: Completes the files, branches, scripts and documents of the project you are working in.
icon: iconify:lucide:folder-git-2
main: main.ts
permissions:
  files:
    # The repository of a worktree or a submodule can lie anywhere on the disk.
    read: [/, $PROJECT]
  programs: [git]
  config: [providers, include_paths]
settings:
  - { name: scan_depth, default: 5, range: [0, 100], project: true }
  - { name: ignore_patterns, default: [node_modules, .git, dist, build], project: true }
  - { name: include_paths, default: [], project: true, topLevel: true }
  - { name: max_branch_age_days, default: 90, range: [0, 100000], project: true }
  - { name: file_insertion_mode, default: projectRelative, values: [projectRelative, filenameOnly] }
sources:
  - id: files
    title: Files
    icon: lucide:file
    order: 10
    optional: true
    projectOnly: true
  - id: skills
    title: Skills
    icon: lucide:sparkles
    order: 40
    optional: true
    projectOnly: true
  - id: git
    title: Git
    icon: lucide:git-branch
    order: 50
    optional: true
    projectOnly: true
  - id: docs
    title: Docs
    icon: lucide:book-open
    order: 60
    optional: true
    projectOnly: true
  - id: npm
    title: Scripts
    icon: lucide:terminal
    category: scripts
    order: 70
    optional: true
    projectOnly: true
  - id: make
    title: Make
    icon: lucide:hammer
    category: scripts
    order: 70
    optional: true
    projectOnly: true
  - id: just
    title: Just
    icon: lucide:hammer
    category: scripts
    order: 70
    optional: true
    projectOnly: true
  - id: task
    title: Task
    icon: lucide:hammer
    category: scripts
    order: 70
    optional: true
    projectOnly: true
  - id: env
    title: Variables
    icon: lucide:variable
    category: scripts
    order: 70
    optional: true
    projectOnly: true
scopes:
  - name: file
    aliases: [f]
    description: The project's files
    icon: lucide:file
    sources: [files]
  - name: git
    aliases: [g]
    description: Branches, tags and remotes
    icon: lucide:folder-git-2
    sources: [git]
  - name: branch
    aliases: [b]
    description: Branches, then tags
    icon: lucide:git-branch
    sources: [git]
    kinds: [branch, tag]
    prefer: branch
  - name: tag
    aliases: [t]
    description: Tags, then branches
    icon: lucide:tag
    sources: [git]
    kinds: [branch, tag]
    prefer: tag
  - name: remote
    aliases: [r]
    description: The addresses of remotes
    icon: lucide:cloud
    sources: [git]
    kinds: [remote]
  - name: npm
    aliases: ["n"]
    description: Scripts from package.json
    icon: lucide:terminal
    sources: [npm]
  - name: make
    aliases: [m]
    description: Makefile, Justfile and Taskfile targets
    icon: lucide:hammer
    sources: [make, just, task]
  - name: env
    aliases: [e]
    description: The variable names in .env files
    icon: lucide:variable
    sources: [env]
  - name: skill
    aliases: [s]
    description: SKILL.md files
    icon: lucide:sparkles
    sources: [skills]
  - name: doc
    aliases: [d]
    description: README.md, AGENTS.md and CLAUDE.md
    icon: lucide:book-open
    sources: [docs]
  - name: url
    aliases: [link, l]
    description: Links from every source
    icon: lucide:link
    kinds: [url]
